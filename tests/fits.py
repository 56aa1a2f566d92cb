"""Fits to invented surveys, some of which lack a group."""

from functools import cache

import engine
from tests.survey_rows import economy_frame, people


@cache
def economy_fit(lacking=""):
    frame = economy_frame()
    frames = {
        "": frame,
        "couples": frame.drop(columns=["couple", "young_child"]),
        "children": frame.drop(columns="young_child"),
        "singles": frame[frame.couple != ""],
        "jobless": frame[frame.hours > 0],
    }
    return engine.calibrate("economy", frames[lacking], bootstrap=0).scenario


@cache
def household_fit():
    """It fits ψ and ψᶠ, and not θ or γ."""
    return engine.calibrate("household", people(), bootstrap=0).scenario
