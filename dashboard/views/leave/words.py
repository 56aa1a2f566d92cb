"""The headline, the hints under sliders and the explanation."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from engine.models.leave.inputs import completed_fertility
from engine.result import Result

EXPLANATION = r"""
### The idea

Employers cannot tell who will have children, so they go by averages. A young woman is likelier than a young man to
take a long leave or to leave her job, and both cost the employer money. She is therefore offered less, and now and
then turned away, before she has any child. This is statistical discrimination: it needs no prejudice.

Later a second force takes over. Skill grows only at work, and fastest in the best jobs. Months on leave or out of
work are months without learning, so the gap outlasts the years with young children.

The gap is measured in log points, which are close to per cent.

### What it leaves out

Months of leave are months *taken*, not months offered. Births and rates of leaving work do not respond to policy.
There are no couples, no childcare and no value on time with a child. Each setting is a long-run state in which
everyone has adjusted, so the years on the charts are years of one career, not years since a reform.

### Lives and jobs

People start out childless and jobless. Each month they may have a child (χ), return from leave (η), turn 40, or lose
or quit their job (δ). *T* holds the chances of moving between these stages, and *T*<sup>e</sup> is *T* less δ.

A worker of skill *x* in a job of productivity *y* makes *f*, or *Rf* while on leave, and gains a level of skill with
chance *d*₁ + *d*₂*y* a month. Some jobs are flexible, which is worth *q* to the worker.

$$f = K\left[a\,x^{\rho} + (1-a)\,y^{\rho}\right]^{1/\rho}$$

### Who is hired

Job seekers meet vacancies *v* at random, at a rate κ that depends on how many there are of each. A job is agreed if
its surplus *S* is positive: if together the two do better than the worker would without a job (*U*) and the employer
with a vacancy (Π).

$$U = b\,x + \beta\Big[TU + s^u\sigma\kappa\sum_j v_j S_j^+\Big]$$

$$S_j = (1-\tau)f + q - U - (1-\beta)\Pi_j + \beta\,\mathbb{E}\,N_j$$

Here *b·x* is income without a job, β the discount factor, *s* the effort put into search, and *N* next month's worth.

$$N_j = TU + T^e S_j^+ + s^e\sigma\kappa\sum_n v_n\,(S_n - S_j^+)^+$$

Each job holds one person, so an employer with a very good job may prefer to wait for someone else.

### What they are paid

A newly hired worker gets the share σ of the surplus. When a rival employer makes an offer, the two bid, the job with
the larger surplus wins, and the worker's gain rises to *A*. Otherwise the wage moves only if one side would walk away.

$$A = \min(S_j^+, S_n^+) + \sigma\,\lvert S_j^+ - S_n^+\rvert$$

The state pays wages during leave, from a tax τ on output. That pay is bargained too, not set by law. When leave costs
employers more, workers accept less for it and more jobs end at a birth, which leaves the mother unpaid. So the tax can
fall even as leave grows.

### The two laws

Under the **quota**, the best class of jobs hires a woman whenever it would hire a man like her, and her wage bears any
loss. Under **equal pay**, women get men's wages, and an employer who would lose money on that does not hire her,
or lets her go when her leave begins.
"""


def sentence(result: Result, baseline: Result) -> str:
    gap, before = result.statistics["wage_gap"], baseline.statistics["wage_gap"]
    if gap is None:
        return "Too few women or men are at work here to compare their wages."
    opening = f"Women's wages average {_cents(gap)} cents to men's euro"
    if before is None or result.parameters == baseline.parameters:
        return opening + "."
    if abs(gap - before) < 0.05:
        return f"{opening}, about the same as in the baseline."
    if min(gap, before) < 1:  # a share of so small a gap would mislead
        return f"{opening}, against {_cents(before)} in the baseline."
    change = gap / before - 1
    size = f"{abs(change):.0%}" if abs(change) >= 0.01 else "slightly"
    return f"{opening}: the gap is {size} {'wider' if change > 0 else 'narrower'} than in the baseline."


def _cents(gap: float) -> int:
    return round(100 * math.exp(-gap / 100))


def _yearly(name: str) -> Callable[[Mapping[str, Any]], str]:
    return lambda values: f"{values[name]:.1%} a month · {1 - (1 - values[name]) ** 12:.0%} within a year"


def _leave_split(values: Mapping[str, Any]) -> str:
    total = values["father_leave"] + values["mother_leave"]
    return f"Fathers take {values['father_leave'] / total:.0%} of the {total:.3g} months"


def _children(values: Mapping[str, Any]) -> str:
    return f"{completed_fertility(values['birth_rate'], values['mother_leave']):.2f} children per woman"


HINTS = {
    "father_leave": _leave_split,
    "leave_cost": lambda values: f"{values['leave_cost']:.0%} of the job's output is lost",
    "birth_rate": _children,
    **{name: _yearly(name) for name in ("mother_separation", "childless_separation", "separation")},
}
