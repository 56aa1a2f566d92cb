"""A policy brief as a deck. It says all that the brief does, and what the brief's two pages have no room for."""

from collections.abc import Iterator, Sequence

from dashboard.charts.card import Card
from dashboard.export.brief import Brief, Table
from dashboard.export.deck import findings
from dashboard.export.deck.credits import limits_of, sources_of
from dashboard.export.deck.pages import Deck, Page, Paragraph, Row
from dashboard.views.shared import effects, headline, words
from engine.analysis.compare import compared_statistics
from engine.scenarios.catalogue import card
from engine.scenarios.policy import LAW, WHAT_IF, Dosed
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

_SMALLER = 0.8
_LONGEST_WARNING = 110  # letters, to fit in a footnote
_LONGEST_HEADING = 60  # of a column, in letters; the policy's own slide has its whole name


def brief_deck(brief: Brief, scenario: Scenario, baseline: Scenario) -> Deck:
    about, sources = card(scenario.model), sources_of(scenario.model, brief.sources)
    opening = [Paragraph(f"Policy brief · {brief.today}"), Paragraph(f"From the model “{about.title}”", "muted")]
    before = scenario.with_policies(()) if scenario.policies else baseline
    compared = f"Compared with how things are {headline.as_baseline(before, solve_scenario(before))}."
    figures = [*(page for table in brief.tables for page in _tables(table, brief)), *_charts(brief)]
    # A slide gets lifted out of its deck, so each one carries the warnings.
    warning = " ".join(brief.caveats)
    if len(warning) > _LONGEST_WARNING:
        warning = "Take care: the caveats at the start apply to this slide too."
    pages = [
        _summary(brief, scenario),
        *(_with_footnote(page, warning) for page in _policies(brief, scenario)),
        *(_with_footnote(page, compared * (before.key != scenario.key), warning) for page in figures),
        *_doubts(brief, scenario),
        _changes(brief, scenario),
    ]
    pages = [Page(brief.title, body=opening, is_cover=True), *(_with_footnote(p, words.NOT_A_FORECAST) for p in pages)]
    notes = [*brief.caveats, *brief.notes, about.caveat, sources]
    return Deck(brief.title, [page._replace(notes=notes) for page in pages])


def _with_footnote(page: Page, *more: str) -> Page:
    return page._replace(footnote=" ".join(text for text in (page.footnote, *more) if text not in (page.title, "")))


def _summary(brief: Brief, scenario: Scenario) -> Page:
    """Several policies are only named here, since each has a slide of its own."""
    body = [Paragraph(text, "doubt") for text in (*brief.caveats, *brief.notes)]
    apart = _sentences(brief, scenario) if len(scenario.policies) > 1 else []
    for part in brief.summary[: -1 if scenario.policies else None]:
        body.append(Paragraph(part.lead, "muted", f"{part.heading}." * bool(part.heading)))
        body += [Paragraph("", "accent", line[0]) if line in apart else _line(*line) for line in part.lines]
    return Page(brief.headline, "The finding", [*body, Paragraph("" if scenario.policies else brief.sampling)])


def _by_kind(scenario: Scenario) -> list[list[Dosed]]:
    """In the brief's order."""
    kinds = ([dosed for dosed in scenario.policies if dosed.policy.kind == kind] for kind in (LAW, WHAT_IF))
    return [policies for policies in kinds if policies]


def _sentences(brief: Brief, scenario: Scenario) -> list[tuple[str, str]]:
    """Each policy's own line of the summary."""
    parts = zip(brief.summary, _by_kind(scenario), strict=False)
    return [line for part, policies in parts for line in part.lines[: len(policies)]]


def _policies(brief: Brief, scenario: Scenario) -> Iterator[Page]:
    alone = {column.key: column.effect for table in brief.tables for column in table.columns}
    without, policies = scenario.with_policies(()), [dosed for kind in _by_kind(scenario) for dosed in kind]
    for dosed, (named, sentence), (_, told) in zip(policies, _sentences(brief, scenario), brief.facts, strict=True):
        title, said = "The finding rests on what we assumed about the policy.", ""
        if len(policies) > 1:
            effect, said = alone[dosed.policy.key], sentence
            title = headline.sentence(without.with_policies([dosed]), without, effect.after, effect.before)
            title += " The direction is unsettled." * effect.is_unsettled(compared_statistics(scenario.model)[0])
            title += " That includes its levy." * any(bill.levy is not None for bill in effect.bills[:1])
        facts = [
            _line(*fact)
            for fact in told.items()
            if fact[0] != "Its size" and words.lower(fact[1].rstrip(".")) not in said
        ]
        yield Page(title, f"{'Law' if dosed.policy.is_law else 'What-if'}: {named}", [Paragraph(said), *facts])


def _tables(table: Table, brief: Brief) -> Iterator[Page]:
    if costs := [row for row in table.rows if not row.before]:
        yield _table(findings.of_costs(table) or brief.headline, table._replace(rows=costs))
    statistics = table._replace(rows=[row for row in table.rows if row.before], note="" if costs else table.note)
    yield _table(findings.of_statistics(table) or brief.headline, statistics)


def _table(title: str, table: Table) -> Page:
    levels = ["Before" if table.columns else "Value"] * bool(table.rows[0].before)
    headings = ["Measure", *levels, *(_shortened(column.title) for column in table.columns)]
    rows: list[Row] = [[[Paragraph("", lead=heading)] for heading in headings]]
    for row in table.rows:
        label = [Paragraph(row.label), Paragraph(row.unit, "muted", scale=_SMALLER)]
        rows.append([label, *[[Paragraph(row.before)]] * len(levels), *map(_cell, row.cells if table.columns else ())])
    cells = [cell for row in table.rows for cell in row.cells if table.columns]
    key = (
        "In brackets is the range over the versions of the model." * any(cell.range for cell in cells),
        "A ? marks a change whose direction is unsettled." * any(cell.unsettled for cell in cells),
        table.note,
    )
    return Page(title, table.heading, table=rows, footnote=" ".join(key).strip())


def _cell(cell: effects.Cell) -> list[Paragraph]:
    spread = f"({cell.range}){' ?' * cell.unsettled}" * bool(cell.range)
    return [
        Paragraph("", "doubt" if cell.unsettled else "plain", cell.change),
        Paragraph(spread, "doubt" if cell.unsettled else "muted", scale=_SMALLER),
    ]


def _charts(brief: Brief) -> Iterator[Page]:
    is_only_laws = len(brief.tables) > 1 and len(brief.tables[0].columns) > 1
    whose = f": {'the laws together' if is_only_laws else _shortened(brief.gains_of)}" * bool(brief.facts)
    for pair in _pairs(brief.gains):
        yield Page(findings.of_gains(pair[0]) or brief.headline, f"Who gains{whose}", charts=pair)
    for chart in brief.reasons:
        yield Page(findings.of_reasons(chart) or brief.headline, "Why", charts=[chart])
    for pair in _pairs(brief.charts):
        title = next(filter(None, map(findings.of_move, pair)), brief.headline)
        yield Page(title, f"A closer look{whose}", charts=pair)


def _doubts(brief: Brief, scenario: Scenario) -> Iterator[Page]:
    if scenario.policies:
        part = brief.summary[-1]
        body = [*(_line(*line) for line in part.lines), Paragraph(brief.sampling), Paragraph(part.lead, "muted")]
        yield Page("The sizes depend on the model's assumptions, and on who is counted.", part.heading, body)
    body = limits_of(scenario.model)
    for line, points in brief.checks:
        body += [Paragraph("", lead=line), *(Paragraph(point, scale=_SMALLER) for point in points)]
    yield Page(words.NOT_A_FORECAST, "How far to trust the model", body)


def _changes(brief: Brief, scenario: Scenario) -> Page:
    changed = (
        "They start from these assumptions, which differ from the baseline's."
        if brief.moves
        else "These assumptions were changed."
    )
    lists = {
        "The policies move these values.": brief.moves,
        changed: [f"{label}: {before} → {after}" for label, before, after in brief.changes],
    }
    body = [Paragraph("; ".join(items) + ".", lead=lead) for lead, items in lists.items() if items]
    count = len(brief.moves) + len(brief.changes)
    title = f"The results come from {count or 'no'} change{'s' * (count > 1)} to the model's values."
    sources = Paragraph(sources_of(scenario.model, brief.sources), "muted", scale=_SMALLER)
    return Page(title, "For specialists", [*body, sources])


def _line(lead: str, text: str) -> Paragraph:
    return Paragraph(text, lead=f"{lead}.")


def _pairs(charts: Sequence[Card]) -> list[Sequence[Card]]:
    return [charts[first : first + 2] for first in range(0, len(charts), 2)]


def _shortened(text: str) -> str:
    """In the middle, since its end may be a dose or a warning."""
    return text if len(text) <= _LONGEST_HEADING else f"{text[: _LONGEST_HEADING - 21]}…{text[-20:]}"
