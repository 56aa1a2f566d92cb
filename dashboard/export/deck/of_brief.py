"""A policy brief as a deck. It says all that the brief does, and what the brief's two pages have no room for."""

from collections.abc import Iterator, Sequence
from datetime import date

from dashboard.charts.card import Card
from dashboard.charts.scales import value_axis
from dashboard.export.brief import Brief, Table
from dashboard.export.deck import findings
from dashboard.export.deck.credits import limits_of, sources_of
from dashboard.export.deck.pages import Deck, Page, Paragraph, Row
from dashboard.views.shared import effects, headline, words
from engine.scenarios.catalogue import card
from engine.scenarios.scenario import Scenario

_SMALLER = 0.8
_LONGEST_HEADING = 60  # of a column, in letters; the policy's own slide has its whole name


def brief_deck(brief: Brief, scenario: Scenario) -> Deck:
    about, sources = card(scenario.model), sources_of(scenario.model)
    today = date.today().strftime("%d %B %Y").lstrip("0")
    opening = [Paragraph(f"Policy brief · {today}", "accent"), Paragraph(f"From the model “{about.title}”", "muted")]
    pages = [
        *_summary(brief, scenario),
        *_policies(brief, scenario),
        *(page for table in brief.tables for page in _tables(table, brief)),
        *_charts(brief),
        *_doubts(brief, scenario),
    ]
    # A slide gets lifted out of its deck, so each one carries the warnings.
    warning = "The caveats at the start apply to this slide too." * bool(brief.caveats)
    notes = [*brief.caveats, *brief.notes, about.caveat, sources]
    pages = [
        page._replace(
            footnote=" ".join(filter(None, (page.footnote, warning * bool(number), words.NOT_A_FORECAST))), notes=notes
        )
        for number, page in enumerate(pages)
    ]
    return Deck(brief.title, [Page(brief.title, body=opening, notes=notes, is_cover=True), *pages])


def _summary(brief: Brief, scenario: Scenario) -> Iterator[Page]:
    """Several policies are only named here, since each has a slide of its own."""
    body = [Paragraph(text, "doubt") for text in (*brief.caveats, *brief.notes)]
    apart = _titles(scenario) if len(scenario.policies) > 1 else []
    for part in brief.summary[: -1 if scenario.policies else None]:
        body.append(Paragraph(part.lead, "muted", f"{part.heading}." * bool(part.heading)))
        body += [Paragraph("", "accent", lead) for lead, _ in part.lines if lead in apart]
        body += [_line(lead, text) for lead, text in part.lines if lead not in apart]
    yield Page(brief.headline, "The finding", body)


def _policies(brief: Brief, scenario: Scenario) -> Iterator[Page]:
    sentences = {lead: text for part in brief.summary for lead, text in part.lines}
    alone = {column.key: column.effect for table in brief.tables for column in table.columns}
    facts, without = list(brief.facts), scenario.with_policies(())
    for dosed, named in zip(scenario.policies, _titles(scenario), strict=True):
        policy = dosed.policy
        told = next((facts.pop(at)[1] for at, (name, _) in enumerate(facts) if name == policy.name), {})
        said = sentences.get(named, "") * (len(scenario.policies) > 1)
        body = [
            _line(heading, text)
            for heading, text in told.items()
            if heading != "Its size" and words.lower(text) not in said
        ]
        title = "The finding rests on what we assumed about the policy."
        if len(scenario.policies) > 1 and (effect := alone.get(policy.key)):
            title = headline.sentence(without.with_policies([dosed]), without, effect.after, effect.before)
        if said or body:
            yield Page(title, f"{'Law' if policy.is_law else 'What-if'}: {named}", [Paragraph(said), *body])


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
    whose = f": {words.lower(_shortened(brief.gains_of))}" * (len(brief.facts) > 1)
    for pair in _pairs(brief.gains):
        found = findings.largest_bar(pair[0].drawing)
        title = f"The largest change would be {found} ({words.lower(_measure(pair[0]))})."
        yield Page(title if found else brief.headline, f"Who gains{whose}", charts=pair)
    for chart in brief.reasons:
        found = findings.largest_bar(chart.drawing, -1)  # the last bar is the total
        yield Page(
            f"The largest part of the change is that {found}." if found else brief.headline, "Why", charts=[chart]
        )
    for pair in _pairs(brief.charts):
        moves = ((chart, findings.largest_move(chart.drawing)) for chart in pair)
        titles = (f"“{chart.title}” would move most {move}." for chart, move in moves if move)
        yield Page(next(titles, brief.headline), f"A closer look{whose}", charts=pair)


def _doubts(brief: Brief, scenario: Scenario) -> Iterator[Page]:
    if scenario.policies:
        part = brief.summary[-1]
        body = [*(_line(*line) for line in part.lines), Paragraph(brief.sampling), Paragraph(part.lead, "muted")]
        yield Page("The sizes depend on the model's assumptions, and on who is counted.", part.heading, body)
    elif brief.sampling:
        yield Page(brief.sampling, "How sure", [Paragraph("That leaves out any doubt about the model itself.")])
    body = limits_of(scenario.model)
    for line, points in brief.checks:
        body += [Paragraph("", lead=line), *(Paragraph(point, scale=_SMALLER) for point in points)]
    yield Page(words.NOT_A_FORECAST, "How far to trust the model", body)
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
    title = (
        f"The results come from moving {count} of the model's values."
        if count
        else "No value of the model was changed."
    )
    yield Page(title, "For specialists", [*body, Paragraph(sources_of(scenario.model), "muted", scale=_SMALLER)])


def _titles(scenario: Scenario) -> list[str]:
    return [words.policy_title(dosed) for dosed in scenario.policies]


def _line(lead: str, text: str) -> Paragraph:
    return Paragraph(text, lead=f"{lead}.")


def _pairs(charts: Sequence[Card]) -> list[Sequence[Card]]:
    return [charts[first : first + 2] for first in range(0, len(charts), 2)]


def _measure(chart: Card) -> str:
    return value_axis(chart.drawing).label


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_HEADING else f"{text[: _LONGEST_HEADING - 1]}…"
