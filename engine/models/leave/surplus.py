"""What joblessness and each match are worth to one gender, at given offer rates and values of vacancies.

Skill never falls and life stages only loop through leave, so the Bellman equations are solved a skill and a stage
at a time, from the last. Given the ranking of jobs each such block is triangular, and the ranking settles by policy
iteration.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.kernels.compiler import kernel
from engine.models.leave.inputs import DISCOUNT, JOBS, NO_CHILD, OLDER, ON_LEAVE, SKILLS, YOUNG_CHILD, Group
from engine.result import Array

_MAX_RANKINGS = 60
_SETTLED = 1e-12  # relative change in a block's surpluses


class Worth(NamedTuple):
    jobless: Array  # U, (4, X)
    surplus: Array  # S, (4, X, J)
    kept: Array  # S⁺, or a loss where the quota forces the match
    ranking: NDArray[np.int64]  # (4, X, J), jobs from the highest surplus down; unused on leave


def blank_worth() -> Worth:
    shape = (4, SKILLS, JOBS)
    return Worth(np.zeros(shape[:2]), np.zeros(shape), np.zeros(shape), np.tile(np.arange(JOBS), (4, SKILLS, 1)))


@kernel
def update_worth(group: Group, flow: Array, offers: Array, forced: Array, worth: Worth) -> bool:
    """Overwrite `worth`, whose old ranking is the first guess; False if a ranking did not settle.

    `flow` (4, X, J) is output after tax less (1−β)Π, `offers` (J,) is κv, and `forced` (4, X, J) is the chance that
    the quota imposes a match, 0 on leave.
    """
    ahead = np.zeros((4, JOBS))  # next month's worth of each match to someone who has just gained a level
    scratch = np.empty((4, JOBS))
    settled = True
    for x in range(SKILLS - 1, -1, -1):
        for stage in (OLDER, YOUNG_CHILD, NO_CHILD):
            settled &= _solve_block(group, flow, offers, forced, worth, stage, x, ahead, scratch)
    return settled


@kernel
def _solve_block(
    group: Group, flow: Array, offers: Array, forced: Array, worth: Worth, a: int, x: int, ahead: Array, scratch: Array
) -> bool:
    """One stage at one skill, and with young children the leave that goes with it. Moves `ahead` down a skill."""
    moves, surplus, kept, ranking = group.transitions, worth.surplus, worth.kept, worth.ranking
    level, slope, onward, own = scratch[0], scratch[1], scratch[2], scratch[3]  # S = level + slope·U
    birth, back, ageing = moves[a, ON_LEAVE], moves[ON_LEAVE, YOUNG_CHILD], moves[ON_LEAVE, OLDER]
    leave_lasts = DISCOUNT * (moves[ON_LEAVE, ON_LEAVE] - group.separation[ON_LEAVE])
    poaching = group.search_employed[a] * group.bargaining
    # TU = idle_level + idle_slope·U, and for parents U on leave = leave_level + leave_slope·U.
    leave_span = 1 / (1 - DISCOUNT * moves[ON_LEAVE, ON_LEAVE])
    leave_level = leave_span * (group.home[x] + DISCOUNT * ageing * worth.jobless[OLDER, x])
    leave_slope = leave_span * DISCOUNT * back
    idle_level, idle_slope = 0.0, moves[a, a]
    if a != OLDER:
        idle_level = ageing * worth.jobless[OLDER, x]
        idle_level += birth * (leave_level if a == YOUNG_CHILD else worth.jobless[ON_LEAVE, x])
        idle_slope += birth * leave_slope if a == YOUNG_CHILD else 0.0
    settled, jobless = False, 0.0
    for _ in range(_MAX_RANKINGS):
        _rank(surplus[a, x], ranking[a, x])
        # Offers from the jobs ranked so far, and the gain from being hired, each as level + slope·U.
        rate, better_level, better_slope, hire_level, hire_slope = 0.0, 0.0, 0.0, 0.0, 0.0
        for rank in range(JOBS):
            j = ranking[a, x, rank]
            viable = surplus[a, x, j] > 0
            share = 1.0 if viable else forced[a, x, j]
            # TᵉS⁺ = onward + own·S⁺
            onward[j] = 0.0 if a == OLDER else ageing * kept[OLDER, x, j]
            own[j] = moves[a, a] - group.separation[a]
            if a == NO_CHILD:
                onward[j] += birth * kept[ON_LEAVE, x, j]
            elif a == YOUNG_CHILD:
                gain = flow[ON_LEAVE, x, j] + group.amenity[ON_LEAVE, j] - group.home[x] + DISCOUNT * onward[j]
                total = gain + DISCOUNT * back * share * surplus[a, x, j]
                span = 1 / (1 - leave_lasts) if total > 0 else 0.0
                kept[ON_LEAVE, x, j] = span * total
                surplus[ON_LEAVE, x, j] = total + leave_lasts * kept[ON_LEAVE, x, j]
                onward[j] += birth * span * gain
                own[j] += birth * span * DISCOUNT * back
            learns = DISCOUNT * group.learning[a, x, j]
            stays = DISCOUNT - learns
            span = 1 / (1 - stays * share * (own[j] - poaching * rate))
            now = flow[a, x, j] + group.amenity[a, j] + learns * ahead[a, j]
            level[j] = span * (now + stays * (idle_level + onward[j] + poaching * better_level))
            slope[j] = span * (stays * (idle_slope + poaching * better_slope) - 1)
            hired = offers[j] * (group.bargaining if viable else share)
            hire_level += hired * level[j]
            hire_slope += hired * slope[j]
            if viable:
                rate += offers[j]
                better_level += offers[j] * level[j]
                better_slope += offers[j] * slope[j]
        search = group.search_jobless[a]
        jobless = group.home[x] + DISCOUNT * (idle_level + search * hire_level)
        jobless /= 1 - DISCOUNT * (idle_slope + search * hire_slope)
        change, size = 0.0, abs(jobless)
        for j in range(JOBS):
            new = level[j] + slope[j] * jobless
            change, size = max(change, abs(new - surplus[a, x, j])), max(size, abs(new))
            surplus[a, x, j] = new
        settled = change <= _SETTLED * size
        if settled:
            break
    worth.jobless[a, x] = jobless
    if a == YOUNG_CHILD:
        worth.jobless[ON_LEAVE, x] = leave_level + leave_slope * jobless
    rate, better = 0.0, 0.0
    for rank in range(JOBS):
        j = ranking[a, x, rank]
        value = surplus[a, x, j] * (1.0 if surplus[a, x, j] > 0 else forced[a, x, j])
        kept[a, x, j] = value
        ahead[a, j] = idle_level + idle_slope * jobless + onward[j] + own[j] * value
        ahead[a, j] += poaching * (better - rate * value)
        if value > 0:
            rate += offers[j]
            better += offers[j] * value
    return settled


@kernel
def _rank(surplus: Array, ranking: NDArray[np.int64]) -> None:
    """Insertion sort, since the last ranking is nearly right."""
    for rank in range(1, JOBS):
        job, place = ranking[rank], rank
        while place > 0 and surplus[ranking[place - 1]] < surplus[job]:
            ranking[place] = ranking[place - 1]
            place -= 1
        ranking[place] = job
