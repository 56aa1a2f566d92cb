"""The policy brief: one HTML file that needs nothing else, and prints on two pages."""

from datetime import date
from importlib.metadata import version
from typing import NamedTuple

from dashboard.charts.card import Card
from dashboard.charts.scales import fit
from dashboard.charts.spec import Bars
from dashboard.components.resources import render
from dashboard.export import brief_words
from dashboard.export.picture import bare_svg, data_address
from dashboard.views.shared import bills, effects, policy_words, words
from dashboard.views.shared.cards import card_of, is_blank
from dashboard.views.shared.why_charts import waterfall
from dashboard.views.spec import load_view
from engine.analysis import uncertainty
from engine.analysis.against_data import against_data
from engine.analysis.compare import Effect, compare_kinds, compared_statistics, effect_of
from engine.analysis.decompose import explain_change
from engine.analysis.replicate import abstract_claims, count_of, counts_in_words, ledger
from engine.parallel.executor import Executor, Progress, no_progress
from engine.scenarios.catalogue import card, related_models
from engine.scenarios.files import scenario_to_toml, shipped_preset
from engine.scenarios.fits import fitted_to, is_first_survey, warnings_on
from engine.scenarios.observed import observed_result
from engine.scenarios.policies import shipped_policies
from engine.scenarios.policy import NO_COST, Dosed
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

_HALF = (3.7, 2.3)  # inches
_ROOM_FOR_TABLES = 2  # policies; with more, the tables move to the second page and lose their lesser rows
_ROOM_FOR_GAINS, _ROOM_FOR_SENTENCES = 5, 9
_LETTERS_ON_A_PAGE = 3200  # that the policies' own words may take


class Table(NamedTuple):
    heading: str
    columns: list[effects.Column]  # none if nothing was changed
    rows: list[effects.Row]
    note: str


class Brief(NamedTuple):
    """All that a brief says, as plain text and charts that are not yet drawn."""

    title: str
    today: str
    headline: str  # the page's own sentence
    caveats: list[str]  # of a fit, and on policies that it does not support; they belong beside the first figure
    summary: list[brief_words.Part]
    tables: list[Table]
    sampling: str
    gains_of: str  # whose effect `gains` show
    gains: list[Card]
    reasons: list[Card]
    charts: list[Card]
    facts: list[tuple[str, dict[str, str]]]  # for each policy, heading → text
    moves: list[str]
    changes: list[tuple[str, str, str]]  # label, before, after
    notes: list[str]
    checks: list[tuple[str, list[str]]]
    sources: list[str]


def brief_contents(
    scenario: Scenario,
    baseline: Scenario,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    sampling_error: bool = True,
    paid_for: bool = False,
    shortened: bool = False,
) -> Brief:
    """Policies are set against the same assumptions without them. Other changes are set against `baseline`.

    `shortened` leaves out lesser rows, facts and charts, so that the rest fits on two pages.
    """
    model, count = scenario.model, len(scenario.policies)
    changes = words.changes(scenario.with_policies(()), baseline.with_policies(()), symbols=False)
    headline = brief_words.opening(scenario, baseline, paid_for)
    if count:
        contents, baseline = _on_policies(scenario, paid_for, shortened, progress), scenario.with_policies(())
    else:
        contents = _on_changes(scenario, baseline, executor, progress)
    effect, kinds = contents.effect, {policy.kind for policy, _ in scenario.policies}
    # The draws know nothing of the levy, and would run laws and what-ifs together.
    is_sampled = sampling_error and scenario.key != baseline.key and len(kinds) < 2 and not paid_for
    view, survey = load_view(model), observed_result(scenario)
    key_charts = view.key_charts[: 0 if count else 2 if contents.reasons else 4] if shortened else view.key_charts
    has_gains = scenario.key != baseline.key and not (shortened and _is_packed(scenario))
    charts = [card_of(view.charts[key], effect.after, effect.before, survey) for key in key_charts]
    warnings = list(warnings_on(scenario))
    return Brief(
        title=brief_words.title(scenario, baseline),
        today=date.today().strftime("%d %B %Y").lstrip("0"),
        headline=headline,
        caveats=warnings,
        summary=contents.summary,
        tables=contents.tables,
        sampling=_sampling_error(scenario, baseline, effect, executor, progress) if is_sampled else "",
        gains_of=contents.whose,
        gains=list((bills.who_gains(effect) or effects.who_gains(effect)).values()) if has_gains else [],
        reasons=contents.reasons,
        charts=[chart for chart in charts if not is_blank(chart.drawing)],
        facts=contents.facts,
        moves=[move for dosed in scenario.policies for move in effects.moves(dosed, scenario, symbols=False)],
        changes=changes,
        notes=[note for note in effect.after.notes if note not in warnings],
        checks=_checks(scenario, progress),
        sources=[*filter(None, [fitted_to(scenario)]), *card(model).sources],
    )


def policy_brief(
    scenario: Scenario,
    baseline: Scenario,
    executor: Executor | None = None,
    progress: Progress = no_progress,
    sampling_error: bool = True,
    paid_for: bool = False,
) -> str:
    brief = brief_contents(scenario, baseline, executor, progress, sampling_error, paid_for, shortened=True)
    count = len(scenario.policies)
    drawn = {
        "gains": [_figure(chart, _HALF) for chart in brief.gains],
        "reasons": [_figure(chart, _whole_width(chart)) for chart in brief.reasons],
        "charts": [_figure(chart, _HALF) for chart in brief.charts],
    }
    return render(
        "brief.html",
        **brief._asdict() | drawn,
        card=card(scenario.model),
        is_dense=count > _ROOM_FOR_TABLES,
        is_packed=_is_packed(scenario),
        gains_come_first=not count,
        room=520 if count <= _ROOM_FOR_SENTENCES else 300,
        saved=data_address(scenario_to_toml(scenario).encode(), "application/toml"),
        version=version("gaplab"),
    )


class _Contents(NamedTuple):
    summary: list[brief_words.Part]
    tables: list[Table]
    effect: Effect  # the one that the charts show
    whose: str  # what that is the effect of
    reasons: list[Card]
    facts: list[tuple[str, dict[str, str]]]  # for each policy


def _on_policies(scenario: Scenario, paid_for: bool, shortened: bool, progress: Progress) -> _Contents:
    kinds, tables, facts = compare_kinds(scenario, scenario.policies, paid_for, progress), [], []
    for kind, comparison in kinds.items():
        columns = effects.columns(comparison)
        costs, rows = bills.rows(columns), effects.rows(columns)
        if shortened and _is_packed(scenario):
            costs, rows = costs[1:], rows[:2]
        elif shortened and (len(kinds) > 1 or costs):
            rows = rows[: 5 if len(scenario.policies) == 1 else 3]
        heading = f"The {kind}s in figures" if len(kinds) > 1 else "The comparison"
        tables.append(Table(heading, columns, [*costs, *rows], bills.note(columns)))
        for dosed, effect in comparison.alone.values():
            facts.append(
                (dosed.policy.name, (_short_facts if shortened else policy_words.facts)(dosed, effect, scenario))
            )
    if shortened and len(scenario.policies) > _ROOM_FOR_GAINS + 2:
        del tables[1:]  # the what-ifs' figures are in their sentences
    first = tables[0].columns[-1]
    return _Contents(brief_words.on_policies(scenario, kinds), tables, first.effect, first.title, [], facts)


def _is_packed(scenario: Scenario) -> bool:
    """A second kind's heading and table take about the room of one policy."""
    return len(scenario.policies) + len({policy.kind for policy, _ in scenario.policies}) - 1 > _ROOM_FOR_GAINS


def _short_facts(dosed: Dosed, effect: Effect, scenario: Scenario) -> dict[str, str]:
    """Less what the first page says, as room runs short. Only a user's own words are ever cut."""
    count, told = len(scenario.policies), policy_words.facts(dosed, effect, scenario)
    told = {heading: text for heading, text in told.items() if heading not in ("Its size", "Warning")}
    if count > _ROOM_FOR_TABLES:
        told = {heading: text for heading, text in told.items() if heading != "Assumed" and text != NO_COST}
    if _is_packed(scenario) and "Real reforms" in told:
        del told["Evidence"]
    if dosed.policy == shipped_policies(scenario.model).get(dosed.policy.key):
        return told
    room = _LETTERS_ON_A_PAGE // count // max(len(told), 2)
    return {heading: text if len(text) <= room else text[:room] + "…" for heading, text in told.items()}


def _on_changes(scenario: Scenario, baseline: Scenario, executor: Executor | None, progress: Progress) -> _Contents:
    effect, explanation = (
        effect_of(scenario, baseline, progress),
        explain_change(scenario, baseline, executor, progress),
    )
    columns, has_change = [effects.Column("Change", effect)], scenario.key != baseline.key
    table = Table("The comparison" if has_change else "The figures", columns * has_change, effects.rows(columns), "")
    main = compared_statistics(scenario.model)[0]
    reasons = [waterfall(scenario.model, explanation, main, symbols=False)] if len(explanation.causes) > 1 else []
    return _Contents(brief_words.on_changes(scenario, baseline, effect), [table], effect, "", reasons, [])


def _sampling_error(
    scenario: Scenario, baseline: Scenario, effect: Effect, executor: Executor | None, progress: Progress
) -> str:
    data = fitted_to(scenario)
    # A fit without a bootstrap has only the errors of the values that it held, and those are another sample's.
    is_borrowed = data and all(scenario.source(name).detail != f"to {data}" for name in scenario.standard_errors)
    if effect.is_withheld or is_borrowed:
        return ""
    name = compared_statistics(scenario.model)[0]
    ends = uncertainty.change_intervals(scenario, baseline, executor=executor, progress=progress).intervals[name]
    if not ends:
        return ""
    low, high = map(effect.after.declared[name].show_change, ends)
    label = words.lower(effect.after.declared[name].label)
    whose = "the joint change" if len(scenario.policies) > 1 else "the change"
    return f"The luck of the sample alone puts {whose} in {label} between {low} and {high}, nine times in ten."


def _checks(scenario: Scenario, progress: Progress) -> list[tuple[str, list[str]]]:
    """A heading line and its points, for the survey or each paper that the model can be checked against."""
    if scenario.observed:
        preset = shipped_preset(scenario.model, scenario.preset)
        fit_itself = preset if preset.observed == scenario.observed else scenario.with_policies(())
        figures = [figure for figure in against_data(fit_itself, solve_scenario(fit_itself)) if figure.is_missed]
        missed = [
            f"{s.label}: {s.show(ours)} in the model, {s.show(theirs)} in the survey."
            for s, theirs, ours, _ in figures[:8]
        ]
        agree, total, weak = count_of(ledger(scenario.model, progress) if is_first_survey(scenario) else [])
        tested = f"Of {total} findings from studies of real reforms, it matches {agree}, {weak} of them weakly. "
        fitted = f"It is fitted to a survey ({scenario.observed.name})" + (", and misses:" if missed else ".")
        return [(tested * bool(total) + fitted, missed)]
    if entries := ledger(scenario.model, progress):
        claims = [f"{claim.says} Here: {claim.verdict}." for claim in abstract_claims(scenario.model, entries)]
        return [(f"Of the paper's results, these agree: {counts_in_words(entries)}.", claims)]
    if load_view(scenario.model).cautions:
        return []
    # A model with no paper of its own is as trustworthy as its parts.
    parts = ((name, ledger(name, progress)) for name in related_models(scenario.model))
    text = "In its part “{}”, these agree with the paper: {}."
    return [(text.format(card(name).title, counts_in_words(rows)), []) for name, rows in parts if rows]


def _whole_width(chart: Card) -> tuple[float, float]:
    bars = len(chart.drawing.categories) if isinstance(chart.drawing, Bars) else 0
    return 2 * _HALF[0], 0.6 + 0.26 * bars


def _figure(chart: Card, size: tuple[float, float]) -> dict[str, str]:
    svg = bare_svg(chart.drawing, fit(chart.drawing), size)
    return {"title": chart.title, "guide": chart.guide, "source": data_address(svg, "image/svg+xml")}
