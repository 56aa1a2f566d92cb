"""Mantovani and Qiu's labour market: the parameters, grids and statistics that `hours` and `household` share."""

import math
from typing import NamedTuple

import numpy as np
import param

from engine.declarations import Quantity, Statistic
from engine.kernels.compiler import kernel
from engine.model import GENDERS, TOP_JOBS, Values
from engine.result import Array, Labelled

_GRID_NOTE = "Each point carries its own taste shock, so a finer grid is a different economy."


def _grid_size(label: str, most: int) -> Quantity:
    return Quantity(label, _GRID_NOTE, bounds=(2, most), slider=(3, 20), group="Grids", whole=True)


class LabourParameters(param.Parameterized):
    gamma = Quantity(
        "Reward to long hours in top jobs",
        "How much more an hour produces in a better job: how greedy jobs are.",
        symbol="γ", bounds=(0, 4), slider=(0, 1.5), group="Production",
    )  # fmt: skip
    psi_f = Quantity(
        "Women's cost of long hours",
        "Women's disutility of hours, with men's set to 1. It stands for care duties and norms.",
        symbol="ψ^F", bounds=(0.1, 8), slider=(0.5, 3.5), group="Hours",
    )  # fmt: skip
    sigma = Quantity(
        "Noise in job matching",
        "Scale of personal tastes for jobs and workers. At low values skill alone decides who works where.",
        symbol="σ", bounds=(0.03, 5), slider=(0.05, 2), group="Job market", log=True,
    )  # fmt: skip
    alpha = Quantity(
        "Reward to long hours with skill",
        "How much more an hour produces for a more skilled worker.",
        symbol="α", bounds=(0, 4), slider=(0.5, 2), group="Production",
    )  # fmt: skip
    beta = Quantity(
        "Reward to skill in top jobs",
        "How much more skill produces in a better job.",
        symbol="β", bounds=(0, 4), slider=(0, 1.5), group="Production",
    )  # fmt: skip
    nu = Quantity(
        "Curvature of the cost of hours",
        "How fast each extra hour gets more painful; the inverse Frisch elasticity.",
        symbol="ν", bounds=(0, 5), slider=(0.1, 2), group="Hours",
    )  # fmt: skip
    sigma_hours = Quantity(
        "Noise in the choice of hours",
        "Scale of personal tastes for each length of working week.",
        symbol="σ_h", bounds=(0.03, 2), slider=(0.05, 1), group="Hours", log=True,
    )  # fmt: skip
    job_mass = Quantity(
        "Jobs per person",
        "The mass of jobs, filled or not, with the population set to 1.",
        bounds=(0.3, 3), slider=(0.8, 1.5), group="Job market",
    )  # fmt: skip
    n_skills = _grid_size("Skill levels", 40)
    n_jobs = _grid_size("Job types", 40)
    n_hours = _grid_size("Lengths of working week", 20)
    skill_max = Quantity(
        "Highest skill", "Skills are evenly spaced from 0 to this.",
        bounds=(0.1, 1.5), slider=(0.3, 1), group="Grids",
    )  # fmt: skip
    job_max = Quantity(
        "Best job's quality", "Jobs are evenly spaced from 0 to this.",
        bounds=(0.1, 1.5), slider=(0.3, 1), group="Grids",
    )  # fmt: skip
    hours_min = Quantity(
        "Shortest working week", "Hours are evenly spaced from this to 1, the longest week.",
        bounds=(0.01, 0.9), slider=(0.05, 0.5), group="Grids",
    )  # fmt: skip


STATISTICS = {
    "earnings_ratio": Statistic(
        "Earnings ratio", "women over men", ".3f", "Women's mean earnings over men's, among the employed."
    ),
    "output": Statistic("Output", "model units", ".3f", "Market production per person."),
    "hours_ratio": Statistic(
        "Hours ratio", "men over women", ".2f", "Men's mean hours over women's, among the employed."
    ),
    "top_job_share": Statistic(
        "Women in top jobs", "share of those jobs", ".1%", "Women's share of the highest 20% of job types."
    ),
    "employment_women": Statistic("Women employed", "share of women", ".1%", "Share of women with a job."),
    "employment_men": Statistic("Men employed", "share of men", ".1%", "Share of men with a job."),
}


class Technology(NamedTuple):
    skills: Array  # (X,)
    jobs: Array  # (Y,)
    hours: Array  # (H,)
    output: Array  # f, (2, X, Y, H), women first
    net_output: Array  # f less the cost of hours


def technology(p: Values, women_skill_factor: float = 1.0) -> Technology:
    grids = (p.n_skills, p.skill_max, p.n_jobs, p.job_max, p.n_hours, p.hours_min)
    return Technology(*_technology(*grids, p.alpha, p.beta, p.gamma, p.nu, p.psi_f, women_skill_factor))


def describe(
    tech: Technology, matches: Array, hours_choice: Array, firm_payoff: Array
) -> tuple[dict[str, float], dict[str, Labelled], tuple[str, ...]]:
    """Statistics, arrays and notes, from matches (2, X, Y), hours (2, X, Y, H) and the firms' payoffs."""
    earnings, workers, pay, totals = _aggregate(tech.output, tech.hours, matches, hours_choice, firm_payoff)
    employed, earned, worked, produced = totals.tolist()
    top_women, top_men = matches[:, :, -max(1, round(TOP_JOBS * tech.jobs.size)) :].sum((1, 2)).tolist()
    statistics = {
        "earnings_ratio": earned[0] / employed[0] / (earned[1] / employed[1]) if min(earned) > 0 else math.nan,
        "output": sum(produced),
        "hours_ratio": worked[1] / employed[1] / (worked[0] / employed[0]),
        "top_job_share": top_women / (top_women + top_men),
        "employment_women": 2 * employed[0],
        "employment_men": 2 * employed[1],
    }
    cells = {"gender": GENDERS, "skill": tuple(tech.skills.tolist()), "job": tuple(tech.jobs.tolist())}
    by_job_and_hours = {"gender": GENDERS, "job": cells["job"], "hours": tuple(tech.hours.tolist())}
    arrays = {
        "matches": Labelled(matches, **cells),
        "earnings": Labelled(earnings, **cells),
        "hours_choice": Labelled(hours_choice, **cells, hours=by_job_and_hours["hours"]),
        "workers": Labelled(workers, **by_job_and_hours),
        "pay": Labelled(pay, **by_job_and_hours),
    }
    return statistics, arrays, _notes(earnings, min(earned))


def _notes(earnings: Array, lowest_total: float) -> tuple[str, ...]:
    if lowest_total <= 0:
        return ("Mean earnings are negative for a gender here, so the earnings ratio is left out.",)
    if earnings.min() <= 0:
        return ("Some matches pay less than zero: people take them for taste. Ratios of such pay are left out.",)
    return ()


@kernel
def _technology(
    n_skills: int,
    skill_max: float,
    n_jobs: int,
    job_max: float,
    n_hours: int,
    hours_min: float,
    alpha: float,
    beta: float,
    gamma: float,
    nu: float,
    psi_f: float,
    women_skill_factor: float,
) -> tuple[Array, Array, Array, Array, Array]:
    skills, jobs = np.linspace(0.0, skill_max, n_skills), np.linspace(0.0, job_max, n_jobs)
    hours = np.linspace(hours_min, 1.0, n_hours)
    output, net_output = np.empty((2, n_skills, n_jobs, n_hours)), np.empty((2, n_skills, n_jobs, n_hours))
    for g in range(2):
        for k, h in enumerate(hours):
            cost = (1.0 if g else psi_f) * h ** (1.0 + nu) / (1.0 + nu)
            for i in range(n_skills):
                x = skills[i] * (1.0 if g else women_skill_factor)
                for j, y in enumerate(jobs):
                    output[g, i, j, k] = alpha * x * h + beta * x * y + gamma * y * h
                    net_output[g, i, j, k] = output[g, i, j, k] - cost
    return skills, jobs, hours, output, net_output


@kernel
def _aggregate(
    output: Array, hours: Array, matches: Array, hours_choice: Array, firm_payoff: Array
) -> tuple[Array, Array, Array, Array]:
    """Earnings (2, X, Y); workers and their mean pay (2, Y, H); total jobs, pay, hours and output (4, 2)."""
    _, n_skills, n_jobs, n_hours = output.shape
    earnings, totals = np.zeros(matches.shape), np.zeros((4, 2))
    workers, pay = np.zeros((2, n_jobs, n_hours)), np.zeros((2, n_jobs, n_hours))
    for g in range(2):
        for j in range(n_jobs):
            for k in range(n_hours):
                for i in range(n_skills):
                    mass = matches[g, i, j] * hours_choice[g, i, j, k]
                    wage = output[g, i, j, k] - firm_payoff[g, i, j]
                    earnings[g, i, j] += hours_choice[g, i, j, k] * wage
                    workers[g, j, k] += mass
                    pay[g, j, k] += mass * wage
                    totals[3, g] += mass * output[g, i, j, k]
                totals[0, g] += workers[g, j, k]
                totals[1, g] += pay[g, j, k]
                totals[2, g] += workers[g, j, k] * hours[k]
                pay[g, j, k] /= workers[g, j, k]
    return earnings, workers, pay, totals
