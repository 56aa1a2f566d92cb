"""A step's words, with the model's figures filled in."""

from typing import NamedTuple

from dashboard.lessons.doubt import doubt_of
from engine.analysis.costs import bill, is_priced
from engine.declarations import MISSING
from engine.errors import SolverError
from engine.scenarios.lessons import BILL_FIGURE, Step, fill_in, model_answer
from engine.scenarios.scenario import Scenario
from engine.scenarios.solving import solve_scenario

ANSWER_LABELS = {"rises": "It rises", "falls": "It falls", "unchanged": "No change"}


class Slide(NamedTuple):
    title: str
    text: str
    question: str = ""
    answer: str = ""  # the model's; empty if its statistic is undefined
    reveal: str = ""
    doubt: str = ""  # why no answer is wrong, if none is


def slide_of(step: Step) -> Slide:
    """The model has the last word, even over a teacher's own answer."""
    try:
        before, after = solve_scenario(step.before), solve_scenario(step.after)
        templates = [_with_bill(text, step.after) for text in (step.title, step.text, step.question, step.reveal)]
    except SolverError as error:
        return Slide("This step cannot be shown", str(error))
    title, text, question, reveal = (fill_in(template, before, after) for template in templates)
    answer = (model_answer(step.statistic, before, after) or "") if step.question else ""
    if answer != step.answer:
        reveal += f" (The lesson expects “{step.answer}”, but the model gives “{answer or 'undefined'}”.)"
    return Slide(title, text, question, answer, reveal, doubt_of(step))


def _with_bill(text: str, scenario: Scenario) -> str:
    """Replace each {bill.x}, for all the laws that are on against none."""
    if not (BILL_FIGURE.search(text) and is_priced(scenario)):
        return text
    found, _ = bill(scenario)
    figures = {
        "cost": _dollars(found.after_response, " billion"),
        "cost_before_response": _dollars(found.before_response, " billion"),
        "cost_for_each_woman": _dollars(round(found.for_each_woman, -3)) if found.for_each_woman else MISSING,
        "women": _more_or_fewer(found.women, "women"),
        "men": _more_or_fewer(found.men, "men"),
    }
    return BILL_FIGURE.sub(lambda match: figures[match[1]], text)


def _more_or_fewer(change: float, people: str) -> str:
    rounded = round(change, -4)
    return f"{abs(rounded):,.0f} {'more' if change > 0 else 'fewer'} {people}" if rounded else f"about as many {people}"


def _dollars(amount: float, scale: str = "") -> str:
    return f"{'−' * (round(amount) < 0)}${abs(amount):,.0f}{scale}"
