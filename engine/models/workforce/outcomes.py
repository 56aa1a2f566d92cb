"""Wages, and the statistics and arrays that describe an equilibrium."""

import math

import numpy as np

from engine.declarations import Statistic
from engine.kernels.compiler import kernel
from engine.model import Solution, Values
from engine.models.workforce import inputs
from engine.models.workforce.equilibrium import TeamMatching, clear
from engine.models.workforce.tastes import BaseTastes, tastes
from engine.models.workforce.teams import AGES, EDUCATIONS, GRID, MIXES, SECTORS, Grid, Indices, team_output
from engine.result import Array, Labelled

_WORTH_A_NOTE = 0.01  # share of jobs; a sliver always pays below zero, as shocks are unbounded


def _premium(label: str, ages: str) -> Statistic:
    meaning = f"Log of graduates' mean wage over non-graduates', at ages {ages}."
    return Statistic(label, "log wage ratio", ".2f", meaning)


STATISTICS = {
    "graduate_premium": Statistic(
        "Graduate premium", "log wage ratio", ".2f", "Mean of the three age groups' premiums, weighted by their jobs."
    ),
    "premium_young": _premium("Premium, young", "16 to 34"),
    "premium_middle": _premium("Premium, middle-aged", "35 to 54"),
    "premium_senior": _premium("Premium, senior", "55 to 68"),
    "graduate_share": Statistic("Graduates", "share of jobs", ".1%", "Share of the employed who are graduates."),
    "sector_segregation": Statistic(
        "Sector segregation",
        "dissimilarity index",
        ".2f",
        "Share of graduates who would have to change sector to be spread like non-graduates.",
    ),
    "single_education_share": Statistic(
        "One-education firms", "share of firms", ".1%", "Share of firms that hire only graduates or only non-graduates."
    ),
    "unemployment": Statistic("Unemployment", "share of workers", ".1%", "Share of the labour force with no job."),
    "mean_wage": Statistic("Mean wage", "model units", ".2f", "Over all jobs. The unit is the scale of taste shocks."),
    "output": Statistic("Output", "per worker", ".2f", "Total output over the labour force, in wage units."),
}


def solve(p: Values, base_tastes: BaseTastes | None = None) -> Solution:
    output, beta = team_output(inputs.technology(p)), tastes(p, base_tastes)
    matching = clear(output, beta, GRID.teams, inputs.workers(p), inputs.firms(p))
    if not matching.diagnostics.converged:
        return Solution({}, {}, matching.diagnostics)
    return describe(matching, output, beta, GRID)


def describe(matching: TeamMatching, output: Array, beta: Array, grid: Grid) -> Solution:
    jobs, wage_bill, firms, jobs_by_size, bill_by_size, negative = _tally(
        matching.firms, matching.log_firms, matching.log_unemployed, beta, grid.teams, grid.size_index, grid.mix_index
    )
    unemployed = np.exp(matching.log_unemployed).reshape(len(EDUCATIONS), len(AGES))
    # Sums of a few dozen numbers: lists are faster here than NumPy.
    type_jobs, type_bill = jobs.sum(0).tolist(), wage_bill.sum(0).tolist()
    graduates, others = (sum(row) for row in type_jobs)
    employed, idle = graduates + others, float(unemployed.sum())
    premiums = [_log_ratio(h / n_h, low / n_l) for h, low, n_h, n_l in zip(*type_bill, *type_jobs, strict=True)]
    by_mix = firms.sum((0, 1)).tolist()
    statistics = {
        "graduate_premium": sum(p * (n_h + n_l) for p, n_h, n_l in zip(premiums, *type_jobs, strict=True)) / employed,
        **{f"premium_{age}": premium for age, premium in zip(AGES, premiums, strict=True)},
        "graduate_share": graduates / employed,
        "sector_segregation": sum(abs(h / graduates - low / others) for h, low in jobs.sum(2).tolist()) / 2,
        "single_education_share": 1 - by_mix[MIXES.index("mixed")] / sum(by_mix),
        "unemployment": idle / (employed + idle),
        "mean_wage": sum(map(sum, type_bill)) / employed,
        "output": np.vdot(matching.firms, output) / (employed + idle),
    }
    with np.errstate(invalid="ignore"):  # a cell whose jobs underflow has no mean wage
        wages, wages_by_size = wage_bill / jobs, bill_by_size / jobs_by_size
    arrays = {
        "employment": Labelled(jobs, sector=SECTORS, education=EDUCATIONS, age=AGES),
        "wages": Labelled(wages, sector=SECTORS, education=EDUCATIONS, age=AGES),
        "unemployed": Labelled(unemployed, education=EDUCATIONS, age=AGES),
        "firms": Labelled(firms, sector=SECTORS, size=grid.sizes, mix=MIXES),
        "wages_by_size": Labelled(wages_by_size, size=grid.sizes),
    }
    return Solution(statistics, arrays, matching.diagnostics, _notes(negative / employed, premiums))


def log_ratio(by_education: Array) -> Array:
    """Log of graduates over non-graduates, from (..., education, age); NaN unless both are positive."""
    logs = np.log(np.where(by_education > 0, by_education, np.nan))
    return logs[..., 0, :] - logs[..., 1, :]


@kernel
def wage(count: float, log_firms: float, log_unemployed: float, taste: float) -> float:
    """Equation 8: the wage at which just enough workers of a type choose a team that holds `count` of them."""
    return np.log(count) + log_firms - log_unemployed - taste


@kernel
def _tally(
    mu: Array,
    log_mu: Array,
    log_unemployed: Array,
    beta: Array,
    teams: Array,
    size_index: Indices,
    mix_index: Indices,
) -> tuple[Array, Array, Array, Array, Array, float]:
    """Jobs and wage bills by (sector, education, age), firms, jobs and bills by size, and jobs paying below zero."""
    sectors, sizes, ages = len(mu), size_index.max() + 1, len(AGES)
    jobs, bill = np.zeros((sectors, len(EDUCATIONS), ages)), np.zeros((sectors, len(EDUCATIONS), ages))
    firms, jobs_by_size, bill_by_size = np.zeros((sectors, sizes, len(MIXES))), np.zeros(sizes), np.zeros(sizes)
    negative = 0.0
    for t in range(len(teams)):
        size = size_index[t]
        for y in range(sectors):
            firms[y, size, mix_index[t]] += mu[y, t]
        for x in range(teams.shape[1]):
            count = teams[t, x]
            if count > 0:
                for y in range(sectors):
                    people, pay = count * mu[y, t], wage(count, log_mu[y, t], log_unemployed[x], beta[y, x])
                    jobs[y, x // ages, x % ages] += people
                    bill[y, x // ages, x % ages] += people * pay
                    jobs_by_size[size] += people
                    bill_by_size[size] += people * pay
                    if pay < 0:
                        negative += people
    return jobs, bill, firms, jobs_by_size, bill_by_size, negative


def _log_ratio(graduates: float, others: float) -> float:
    return math.log(graduates / others) if graduates > 0 and others > 0 else math.nan


def _notes(negative_share: float, premiums: list[float]) -> tuple[str, ...]:
    notes = []
    if negative_share >= _WORTH_A_NOTE:
        notes.append(f"{negative_share:.1%} of jobs pay a negative wage: their holders take them for taste alone.")
    if any(map(math.isnan, premiums)):
        notes.append("A group's mean wage is not positive, so its graduate premium is undefined.")
    return tuple(notes)
