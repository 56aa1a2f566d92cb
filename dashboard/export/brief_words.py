"""The brief's title, and the few sentences that a minister will read."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dashboard.views.shared import bills, effects, headline, policy_words, words
from engine.analysis.compare import Comparison, Effect, compared_statistics
from engine.analysis.costs import is_priced
from engine.analysis.incomes import PER_PERSON
from engine.declarations import show_number
from engine.model import GENDERS
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.fits import fitted_to
from engine.scenarios.policy import LAW, NO_COST, WHAT_IF
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

_MOST_NAMED = 3
_IN_CENTS = {"earnings_ratio": "among workers", PER_PERSON: "per person"}
_CENTS = "Cents are women's pay for every 100 of men's. “Per person” counts those without a job as earning nothing."
_LEAST_MOVE, _LEAST_GROUPS_MOVE = 0.0005, 0.005  # of pay per person, worth a mention


class Part(NamedTuple):
    heading: str
    lead: str
    lines: list[tuple[str, str]]  # a few words in bold, and a sentence or two


def title(scenario: Scenario, baseline: Scenario) -> str:
    preset = shipped_preset(scenario.model, scenario.preset)
    name = words.scenario_name(scenario) if fitted_to(scenario) else scenario.name
    if name != preset.name and not name.startswith("Fitted to"):
        return name
    if scenario.policies:
        kinds = {
            kind: [policy.name for policy, _ in scenario.policies if policy.kind == kind] for kind in (LAW, WHAT_IF)
        }
        if all(kinds.values()) or len(scenario.policies) > _MOST_NAMED:
            counts = (f"{len(names)} {kind}{'s' * (len(names) > 1)}" for kind, names in kinds.items() if names)
            return " and ".join(counts) + " compared" * (not all(kinds.values()))
        supposed = "; ".join(map(words.lower, kinds[WHAT_IF]))
        return f"What if: {supposed}" if supposed else _sentence_case(_listed(kinds[LAW]))
    changes = words.changes(scenario, baseline, symbols=False)
    if scenario.preset != baseline.preset or not changes or fitted_to(scenario) != fitted_to(baseline):
        return name
    if len(changes) == 1:
        return f"A change in {words.lower(changes[0][0])}"
    return f"{name}, with {len(changes)} changes"


def opening(scenario: Scenario, baseline: Scenario, paid_for: bool) -> str:
    """The page's headline, and where the policies' own figures are on another footing, which."""
    text = headline.sentence(scenario, baseline, solve_scenario(scenario), solve_scenario(baseline))
    if paid_for and is_priced(scenario):
        text += " That is before the levy, which the figures below include."
    if scenario.policies and scenario.with_policies(()).key != baseline.key:
        text += " Below, each policy is compared with the same assumptions and no policy."
    return text


def on_policies(scenario: Scenario, kinds: Mapping[str, Comparison]) -> list[Part]:
    """A sentence for each policy, under its kind; then how sure, who is counted, and what is left out."""
    parts = []
    for kind, comparison in kinds.items():
        lines = [
            (
                words.policy_title(dosed) + effects.UNSUPPORTED * bool(effect.unsupported),
                policy_words.sentence(dosed, effect),
            )
            for dosed, effect in comparison.alone.values()
        ]
        if len(lines) > 1:
            lines.append((words.all_together(len(lines)), policy_words.together(comparison.together, kind)))
        parts.append(Part(policy_words.HEADINGS[kind], policy_words.LEADS[kind], lines))
    first = next(iter(kinds.values()))
    lines = [("For whom", _for_whom(first.together, len(first.alone) > 1))] * (
        len(kinds) == 1 and not first.together.bills
    )
    lines += [
        ("How sure" + f", for the {kind}s" * (len(kinds) > 1), _how_sure_of_policies(kind, comparison))
        for kind, comparison in kinds.items()
    ]
    lines += [("Who is counted", _counted(scenario)), ("What is left out", _left_out(scenario))]
    return [*parts, Part("How to read this", _CENTS, [line for line in lines if line[1]])]


def on_changes(scenario: Scenario, baseline: Scenario, effect: Effect) -> list[Part]:
    """For a brief with no policy: what was tried, what changes and for whom, how sure, and what is left out."""
    whose = words.whose_pay(effect.after, effect.before)
    lines = [
        ("What was tried", _tried(scenario, baseline)),
        ("What changes", whose and f"Among workers, {words.lower(whose)}"),
        ("For whom", _for_whom(effect)),
        (
            "How sure",
            _how_sure(effect) + " These versions take the change itself as given." * bool(whose and effect.others),
        ),
        ("Who is counted", _counted(scenario)),
        ("What is left out", _left_out(scenario)),
    ]
    return [Part("", "", [line for line in lines if line[1]])]


def _tried(scenario: Scenario, baseline: Scenario) -> str:
    model, start = f"in the model “{card(scenario.model).title}”", f"“{words.scenario_name(baseline)}”"
    changes = words.changes(scenario, baseline, symbols=False)
    if not changes:
        return f"Nothing was changed: these are the results {model}, for {start}."
    if len(changes) > _MOST_NAMED:
        return f"{len(changes)} assumptions were changed {model}, starting from {start}. They are listed at the end."
    moves = [f"{label} from {before} to {after}" for label, before, after in changes]
    return f"We moved {_listed(moves)}, {model}, starting from {start}."


def _for_whom(effect: Effect, is_package: bool = False) -> str:
    """All in pay per person, as the charts are: each gender, then the largest gain and loss among named groups."""
    gains = effect.gains()
    if "gender" not in gains or not abs(overall := gains.pop("gender").change.values.ravel()).max() >= _LEAST_MOVE:
        return ""
    women, men = (
        "hardly moves" if abs(change) < _LEAST_MOVE else f"{'rises' if change > 0 else 'falls'} {abs(change):.1%}"
        for change in overall
    )
    measure = "pay per person, which counts those without a job as earning nothing"
    text = _sentence_case(f"{'together, ' * is_package}{measure}, {women} for women and {men} for men.")
    rise, fall = np.log1p(overall.max()), np.log1p(overall.min())
    if fall <= -_LEAST_MOVE and rise >= _LEAST_MOVE:
        loser = GENDERS[overall.argmin()]
        text += f" {fall / (fall - rise):.0%} of the change in that gap is {loser}'s pay falling."
    found = [
        (float(change), _who(gender, group))
        for grouping in gains.values()
        for gender, row in zip(grouping.change.coords["gender"], grouping.change.values, strict=True)
        for group, change in zip(list(grouping.change.coords.values())[1], row, strict=True)
        if isinstance(group, str) and abs(change) >= _LEAST_GROUPS_MOVE
    ]
    if not found:
        return text
    (loss, losers), (gain, winners) = min(found), max(found)
    parts = [f"rises most for {winners} ({gain:.1%})"] * (gain > 0)
    parts += [f"falls most for {losers} ({-loss:.1%})"] * (loss < 0)
    return f"{text} Within those totals, it {' and '.join(parts)}."


def _who(gender: str, group: str) -> str:
    status, _, rest = group.partition(" ")
    if status in ("single", "married"):
        return f"{status} {gender} {rest}".strip()
    return f"{gender} in the group “{group}”"


def _how_sure_of_policies(kind: str, comparison: Comparison) -> str:
    """Laws act on who works, so they are judged by pay per person, where the model has it."""
    effect, model = comparison.together.with_pay_per_person(), comparison.together.after.model
    name = PER_PERSON if effect.bills else compared_statistics(model)[0]
    if effect.is_withheld:
        return ""
    if not effect.others:
        return _how_sure(effect)
    several = len(comparison.alone) > 1
    unsettled = [
        dosed.policy.name for dosed, alone in comparison.alone.values() if several and alone.is_unsettled(name)
    ]
    text = _how_sure(effect, name, "together, " * several)
    if unsettled:
        text += f" For {_listed(unsettled)} alone, even the direction is unsettled."
    return f"{text} {policy_words.not_varied(effect, kind)}"


def _how_sure(effect: Effect, name: str = "", whose: str = "") -> str:
    name = name or compared_statistics(effect.after.model)[0]
    statistic, ends = effect.after.declared[name], effect.change_range(name)
    if effect.after.parameters == effect.before.parameters:
        return "There is no change to be unsure of."
    if ends is None:
        return "We cannot say. This scenario has no alternative calibrations, so take its sizes as illustrations."
    low, high = map(statistic.show_change, ends)
    found = f"{whose}the change in {words.lower(statistic.label)} ({statistic.unit}) runs from {low} to {high}"
    if name in _IN_CENTS:
        low, high = (show_number(100 * end, "+.1f") for end in ends)
        found = f"{whose}the change in women's pay against men's {_IN_CENTS[name]} runs from {low} to {high} cents"
    if jobs := effect.billed_range("women"):
        found += ", and in women at work from {} to {},".format(*map(bills.people, jobs))
    opening = "Even the direction is unsettled: " * effect.is_unsettled(name)
    versions = f"{len(effect.others) + 1} versions of the model, which differ in {effect.varies}"
    return _sentence_case(f"{opening}{found} over {versions}.")


def _counted(scenario: Scenario) -> str:
    model, observed = scenario.model, scenario.observed
    where = f"The model is “{card(model).title}”, set to “{words.scenario_name(scenario)}”."
    if observed is None:
        return f"{where} It counts its own types of people, and not a country's population."
    if fitted_to(scenario):
        return f"The people of {observed.name}, with pay as its mean among those with a job. {where}"
    return f"{card(model).counted} The survey is the {observed.name}."


def _left_out(scenario: Scenario) -> str:
    policies = [dosed.policy for dosed in scenario.policies]
    if len(policies) == 1:
        omitted = policies[0].leaves_out
    else:
        omitted = "What each policy leaves out is listed with its assumptions." * bool(policies)
    costs = NO_COST * (not policies and load_model(scenario.model).state is None)
    return " ".join(filter(None, (omitted, costs, words.NOT_A_FORECAST)))


def _listed(items: Sequence[str]) -> str:
    *first, last = map(words.lower, items)
    return f"{', '.join(first)} and {last}" if first else last


def _sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
