"""Who holds which job at each stage of life, and who is turned away."""

from functools import partial

import numpy as np

from dashboard.charts.spec import Axis, Chart, Heatmap, Scale, numbered
from dashboard.views.leave.careers import JOB
from dashboard.views.spec import ChartTab
from engine.models.leave.inputs import STAGES
from engine.result import Array, Result

_GENDERS: tuple[Scale, Scale] = ("women", "men")


def _cells(values: Array, axis: Axis, scale: Scale, shares_scale: str = "") -> Heatmap:
    skills, jobs = (numbered(range(count)) for count in values.shape)
    return Heatmap("Skill (7 = highest)", JOB, axis, skills, jobs, values.T, scale, shares_scale)


def _matches(gender: Scale, stage: str, result: Result) -> Heatmap:
    shares, acceptance = (
        result.arrays[key].sel(gender=gender, stage=stage).values for key in ("job_holder_shares", "acceptance")
    )
    return _cells(np.where(acceptance < 0.5, np.nan, shares), Axis("Share of job holders", ".1%"), gender, stage)


def _turned_away(stage: str, result: Result) -> Heatmap:
    gap = result.arrays["acceptance_gap"].sel(stage=stage).values
    return _cells(gap, Axis("Chance, women less men", ".0%", (-1, 1)), "gender_difference")


def _key(stage: str) -> str:
    return stage.replace(" ", "_")


MATCHES = [
    Chart(
        f"matching_{gender}_{_key(stage)}",
        f"{gender.capitalize()}, {stage}",
        f"In grey cells, {'a birth ends the job' if stage == 'on leave' else 'no job is agreed'}.",
        partial(_matches, gender, stage),
    )
    for gender in _GENDERS
    for stage in STAGES
]
TURNED_AWAY = [
    Chart(
        f"turned_away_{_key(stage)}",
        f"Turned away: {stage}",
        f"In blue cells, men are likelier than women to {'keep' if stage == 'on leave' else 'get'} the job.",
        partial(_turned_away, stage),
    )
    for stage in STAGES
]

TAB = ChartTab(
    "matching",
    "Who gets which job",
    [*MATCHES, *TURNED_AWAY],
    intro="A job is agreed only if both sides gain. Top employers may turn beginners away, and top workers may "
    "refuse poor jobs.",
)
