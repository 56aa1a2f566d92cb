"""What is said of a policy wherever it appears: its kind, its size, the evidence, and who disagrees."""

from dashboard.views.shared import bills, effects, words
from engine.analysis.compare import Effect, compared_statistics
from engine.analysis.evidence import evidence_for
from engine.analysis.incomes import PER_PERSON
from engine.scenarios.catalogue import card, load_model
from engine.scenarios.fits import is_first_survey
from engine.scenarios.policies import shipped_policies
from engine.scenarios.policy import LAW, WHAT_IF, Dosed, Policy
from engine.scenarios.scenario import Scenario

HEADINGS = {LAW: "Laws", WHAT_IF: "What-ifs"}
LEADS = {
    LAW: "A government could enact these.",
    WHAT_IF: "These are not laws. Each supposes that something has already changed, and its size is our choice, so "
    "the largest is not the best.",
}
_NOT_VARIED = {
    LAW: "They do not vary the model's shape or what each law assumes, so the truth may lie outside them.",
    WHAT_IF: "They take each supposition as given, although it makes nearly all of the effect.",
}


def doubt(effect: Effect, kind: str) -> str:
    return f"{effect.doubt} {not_varied(effect, kind)}" if effect.others else effect.doubt


def not_varied(effect: Effect, kind: str) -> str:
    """To follow a sentence on the versions of the model."""
    return f"{_NOT_VARIED[kind]} {card(effect.after.model).beyond_ranges * (kind == LAW)}".rstrip()


def control(policy: Policy) -> dict[str, object]:
    """For assets/js/policy_control.js."""
    return {
        "key": policy.key,
        "name": policy.name,
        "kind": policy.kind,
        "text": policy.stands_for if policy.is_law else policy.assumption or policy.stands_for,
        "gradual": policy.is_gradual,
        "amount": policy.amount and policy.amount._asdict(),
    }


def facts(dosed: Dosed, effect: Effect, scenario: Scenario) -> dict[str, str]:
    """A heading → a few sentences. A what-if's size stands beside what real reforms achieved."""
    policy = dosed.policy
    found = {"Warning": " ".join(effect.unsupported), "Assumed": policy.assumption}
    if dosed.is_idle(scenario.values):
        found["No effect"] = "The assumptions are already at or past what it would bring about."
    if not policy.is_law:
        found |= {
            "Its size": "" if effect.is_withheld else f"If so, {outcome(effect)}.",
            "Real reforms": policy.reforms,
        }
    found |= {
        "Evidence": evidence(policy) or "None is given.",
        "Other models": policy.disagreement * is_first_survey(scenario),
    }
    found |= {"Left out": policy.leaves_out, "Cost": "" if effect.bills else policy.cost}
    return {heading: text for heading, text in found.items() if text}


def evidence(policy: Policy) -> str:
    """The ledger tests the shipped law of that name, and no other that borrows it."""
    shipped = shipped_policies(policy.model).get(policy.key)
    tested = policy.is_law and shipped is not None and shipped.moves == policy.moves
    return " ".join(filter(None, (evidence_for(policy.model, policy.key) if tested else "", policy.evidence)))


def sentence(dosed: Dosed, effect: Effect) -> str:
    """What it is, what it costs, what it does, and its key assumption, with which a what-if leads."""
    policy = dosed.policy
    if effect.is_withheld:
        return "These data cannot say what it would do."
    assumed = _clause(policy.assumption)
    if not policy.is_law:
        supposed = assumed or _clause(policy.stands_for) or "; ".join(effects.moves_in_force(effect))
        part = "" if dosed.dose == 1 else f", taken {words.dose(dosed.dose)} of the way"
        return f"Suppose that {supposed}{part}: then {outcome(effect)}, and no cost is counted."
    cost = f"it {bills.price_tag(effect)}" if effect.bills else "it has no price tag here"
    opening = f"{policy.stands_for.rstrip('. ')}: {cost}" if policy.stands_for else cost.capitalize()
    return f"{opening}, and {outcome(effect)}" + (f", assuming that {assumed}." if assumed else ".")


def together(effect: Effect, kind: str) -> str:
    if effect.is_withheld:
        return "These data cannot say what they would do."
    if effect.bills:
        return f"The package {bills.price_tag(effect)}, and {outcome(effect)}."
    return f"{'With all of them' if kind == LAW else 'If all of this held'}, {outcome(effect)}."


def outcome(effect: Effect) -> str:
    """In people and cents, as a clause."""
    if effect.after.parameters == effect.before.parameters:
        return "nothing changes, since the assumptions are already at or past that"
    effect = effect.with_pay_per_person()
    declared, main = effect.after.declared, compared_statistics(effect.after.model)[0]
    if "pay_women" not in declared or (among_workers := _ratio_change(effect)) is None:
        return f"“{declared[main].label}” moves by {declared[main].show_change(effect.change(main))}"
    pay = f"women's pay against men's {_cents(among_workers)}"
    if "employment_women" not in declared or (per_person := effect.change(PER_PERSON)) is None:
        return pay
    return f"{_jobs(effect)}, while {pay} among workers and {_cents(per_person)} per person"


def _ratio_change(effect: Effect) -> float | None:
    if "earnings_ratio" in effect.after.declared:
        return effect.change("earnings_ratio")
    (women, men), (new_women, new_men) = ([r.statistics["pay_women"], r.statistics["pay_men"]] for r in effect.pair)
    return new_women / new_men - women / men if women and men and new_women and new_men else None


def _jobs(effect: Effect) -> str:
    state, changes = (
        load_model(effect.after.model).state,
        [effect.change(f"employment_{who}") or 0 for who in ("women", "men")],
    )
    if state is None:
        return f"women's employment {_moves(100 * changes[0], 'points')}"
    women, men = (
        f"{bills.people(abs(change) * state.adults / 2, '')} {'more' if change >= 0 else 'fewer'}" for change in changes
    )
    return f"{women} women and {men} men work"


def _cents(change: float) -> str:
    return _moves(100 * change, "cents")


def _moves(size: float, unit: str) -> str:
    return "hardly moves" if abs(size) < 0.05 else f"{'rises' if size > 0 else 'falls'} {abs(size):.1f} {unit}"


def _clause(text: str) -> str:
    """Its first sentence, to stand inside another."""
    return words.lower(text.strip().split(". ")[0].rstrip(".").removeprefix("Suppose that "))
