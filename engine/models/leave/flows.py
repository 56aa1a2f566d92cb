"""Who takes which job, and the steady state that follows, for one gender."""

from typing import NamedTuple

import numpy as np

from engine.kernels.compiler import kernel
from engine.kernels.linear import solve_in_place
from engine.models.leave.inputs import JOBS, LIFETIME, NO_CHILD, OLDER, ON_LEAVE, SKILLS, YOUNG_CHILD, Group
from engine.models.leave.surplus import Worth
from engine.result import Array

_NEGLIGIBLE = 1e-13  # odds below this count as zero, which keeps the flow equations nearly triangular
_LOG_NEGLIGIBLE = float(np.log(_NEGLIGIBLE))


class Rules(NamedTuple):
    offers: Array  # κv, (J,)
    accept: Array  # (4, X, J), chance that a match forms, or survives on reaching this stage and skill
    prefer: Array  # (4, X, J, J), chance that the holder of the first job would swap it for the second


class Stocks(NamedTuple):
    jobless: Array  # u, (4, X)
    matches: Array  # h, (4, X, J)
    learned: Array  # h¹, the matches after the month's learning


def blank_rules() -> Rules:
    return Rules(np.zeros(JOBS), np.zeros((4, SKILLS, JOBS)), np.zeros((4, SKILLS, JOBS, JOBS)))


def blank_stocks() -> Stocks:
    return Stocks(np.zeros((4, SKILLS)), np.zeros((4, SKILLS, JOBS)), np.zeros((4, SKILLS, JOBS)))


@kernel
def update_rules(worth: Worth, forced: Array, smoothing: float, rules: Rules) -> None:
    """Overwrite the choices in `rules` with logistic functions of the surpluses."""
    surplus, ranking, prefer = worth.surplus, worth.ranking, rules.prefer
    step = np.empty(JOBS)  # odds of each job against the one ranked just above it
    for a in range(4):
        for x in range(SKILLS):
            for j in range(JOBS):
                against = _odds(-abs(surplus[a, x, j]) / smoothing)
                chance = (1.0 if surplus[a, x, j] > 0 else against) / (1 + against)
                rules.accept[a, x, j] = max(chance, forced[a, x, j])
            if a == ON_LEAVE:
                continue
            for rank in range(1, JOBS):
                gap = surplus[a, x, ranking[a, x, rank]] - surplus[a, x, ranking[a, x, rank - 1]]
                step[rank] = _odds(gap / smoothing)
            for rank in range(JOBS):
                j, odds = ranking[a, x, rank], 1.0
                for lower in range(rank + 1, JOBS):
                    n = ranking[a, x, lower]
                    odds = odds * step[lower] if odds > _NEGLIGIBLE else 0.0
                    down = odds / (1 + odds) if odds > _NEGLIGIBLE else 0.0
                    prefer[a, x, j, n], prefer[a, x, n, j] = down, 1 - down


@kernel
def _odds(log_odds: float) -> float:
    return np.exp(log_odds) if log_odds > _LOG_NEGLIGIBLE else 0.0


@kernel
def update_stocks(group: Group, rules: Rules, worth: Worth, stocks: Stocks) -> bool:
    """Overwrite `stocks` with the steady state, solved a skill and a stage at a time; False if there is none."""
    moves, accept, prefer = group.transitions, rules.accept, rules.prefer
    matches, learned = stocks.matches, stocks.learned
    back, ageing = moves[ON_LEAVE, YOUNG_CHILD], moves[ON_LEAVE, OLDER]
    leave_span = 1 / (1 - moves[ON_LEAVE, ON_LEAVE])
    job_span = 1 / (1 - moves[ON_LEAVE, ON_LEAVE] + group.separation[ON_LEAVE])  # months on leave with the job kept
    # Unknowns: matches in order of rank, then the jobless. The last equation counts heads.
    matrix, solution = np.empty((JOBS + 1, JOBS + 1)), np.empty(JOBS + 1)
    promoted, stays, taken, quits = np.empty(JOBS), np.empty(JOBS), np.empty(JOBS), np.empty(JOBS)
    people = np.zeros(4)  # at this skill, after learning
    solved = True
    for x in range(SKILLS):
        for a in (NO_CHILD, YOUNG_CHILD, OLDER):
            ranking, birth = worth.ranking[a, x], moves[a, ON_LEAVE]
            for rank in range(JOBS):
                j = ranking[rank]
                promoted[rank] = group.learning[a, x - 1, j] * matches[a, x - 1, j] if x else 0.0
                stays[rank] = 1 - group.learning[a, x, j]
                taken[rank] = rules.offers[j] * accept[a, x, j]
                quits[rank] = 0.0
            for rank in range(JOBS):
                j, poached, pull = ranking[rank], 0.0, group.search_employed[a] * taken[rank]
                for other in range(JOBS):
                    rate = pull * prefer[a, x, ranking[other], j]
                    matrix[rank, other] = -rate * stays[other]
                    poached += rate * promoted[other]
                    quits[other] += rate
                matrix[rank, JOBS], solution[rank] = -group.search_jobless[a] * taken[rank], poached
            leaving, arriving = 1 - moves[a, a], 0.5 * group.entry[x] / LIFETIME
            if a == YOUNG_CHILD:
                leaving -= birth * leave_span * back
                arriving = birth * leave_span * back * people[NO_CHILD]
            elif a == OLDER:
                arriving = ageing * (people[NO_CHILD] + people[ON_LEAVE] + people[YOUNG_CHILD])
            matrix[JOBS, JOBS], solution[JOBS] = leaving, arriving
            for rank in range(JOBS):
                j = ranking[rank]
                keeps = moves[a, a] - group.separation[a] - quits[rank]
                returns, entering = 0.0, 0.0
                if a == YOUNG_CHILD:
                    returns = birth * accept[ON_LEAVE, x, j] * job_span * back
                    entering = returns * (learned[NO_CHILD, x, j] + promoted[rank])
                elif a == OLDER:
                    entering = ageing * (learned[NO_CHILD, x, j] + learned[ON_LEAVE, x, j] + learned[YOUNG_CHILD, x, j])
                matrix[rank, rank] = 1 - stays[rank] * (keeps + accept[a, x, j] * returns)
                solution[rank] += accept[a, x, j] * (keeps * promoted[rank] + entering)
                matrix[JOBS, rank] = 1 - stays[rank] * (1 - leaving)
                solution[JOBS] += (1 - leaving) * promoted[rank]
            for column in range(JOBS + 1):
                matrix[JOBS, column] *= 2.0**-10  # so that this dense row is never the pivot
            solution[JOBS] *= 2.0**-10
            solved &= solve_in_place(matrix, solution)
            stocks.jobless[a, x] = people[a] = solution[JOBS]
            for rank in range(JOBS):
                j = ranking[rank]
                matches[a, x, j], learned[a, x, j] = solution[rank], stays[rank] * solution[rank] + promoted[rank]
                people[a] += learned[a, x, j]
            if a == YOUNG_CHILD:
                people[ON_LEAVE] = birth * leave_span * (people[NO_CHILD] + people[a])
                stocks.jobless[ON_LEAVE, x] = people[ON_LEAVE]
                for j in range(JOBS):
                    away = birth * accept[ON_LEAVE, x, j] * job_span * (learned[NO_CHILD, x, j] + learned[a, x, j])
                    matches[ON_LEAVE, x, j] = learned[ON_LEAVE, x, j] = away
                    stocks.jobless[ON_LEAVE, x] -= away
    return solved


@kernel
def add_recruiting(group: Group, worth: Worth, stocks: Stocks, gains: Array, recruits: Array) -> float:
    """Add, for each job, the surplus that it gains over all searchers and the mass it would hire; return Û's part."""
    searchers = 0.0
    for a in (NO_CHILD, YOUNG_CHILD, OLDER):
        for x in range(SKILLS):
            below, their_surplus = group.search_jobless[a] * stocks.jobless[a, x], 0.0
            for rank in range(JOBS - 1, -1, -1):
                j = worth.ranking[a, x, rank]
                value, holders = worth.kept[a, x, j], group.search_employed[a] * stocks.learned[a, x, j]
                if value > 0:
                    gains[j] += below * value - their_surplus
                    recruits[j] += below
                below += holders
                their_surplus += holders * value
            searchers += below
    return searchers
