"""The gap split into its causes, as in Xiao's Table A3 and Figures 8 and 9."""

from functools import partial

import numpy as np

from dashboard.charts.spec import Axis, Bars, Chart, Colour, Curves, Dash, Series
from dashboard.views.leave.careers import GAP, YEAR
from dashboard.views.spec import ChartTab
from engine.result import Labelled, Result
from engine.scenarios.solving import experiment

_CAUSES = ("Leave", "Job exits", "Hiring", "Pay offers", "Flexibility", "Starting skill")
_STEPS = ("As is", "Same leave", "+ job exits", "+ hiring", "+ pay offers", "+ flexibility")
_COLOURS: tuple[Colour, ...] = ("main", "sky", "gold", "purple", "green", "grey")
_DASHES: tuple[Dash, ...] = ("solid", "dashed", "dotted", "dotdash", "solid", "dashed")
_TABLE_YEARS = np.arange(3, 25, 3)


def _points(result: Result) -> Labelled:
    return experiment(result, "decomposition")["points"]


def _causes(result: Result) -> Bars:
    points = _points(result).values[:, _TABLE_YEARS - 1]
    series = [Series(name, row, colour) for name, row, colour in zip(_CAUSES, points, _COLOURS, strict=True)]
    return Bars(YEAR.label, GAP, [str(year) for year in _TABLE_YEARS], series, stacked=True)


def _gap_left(result: Result) -> Curves:
    left = experiment(result, "decomposition")["gap_left"]
    colours = (*_COLOURS[-1:], *_COLOURS[:-1])  # each line takes the colour of the cause just removed
    series = [Series(*line) for line in zip(_STEPS, left.values, colours, _DASHES, strict=True)]
    return Curves(YEAR, GAP, left.coords["year"], series)


def _beside_paper(year: int, result: Result) -> Bars:
    ours, paper = (
        experiment(result, "decomposition")[name].sel(year=year).values for name in ("shares", "published_shares")
    )
    series = [Series("These settings", ours), Series("The paper", paper, "gold")]
    return Bars("Cause", Axis("Share of the gap", ".0%", (-0.1, 0.7)), _CAUSES, series, horizontal=True)


def _top_share(result: Result) -> Curves:
    shares = experiment(result, "decomposition")["top_share"]
    names = ("As is", "Same leave and job exits", "+ hiring", "+ flexibility")
    colours: tuple[Colour, ...] = ("grey", "sky", "gold", "green")
    series = [Series(*line) for line in zip(names, shares.values, colours, _DASHES[:4], strict=True)]
    return Curves(YEAR, Axis("Women's share", ".1%", (0.33, 0.52)), shares.coords["year"], series)


def _top_causes(result: Result) -> Bars:
    closed = experiment(result, "decomposition")["top_shortfall_closed"].values[:, _TABLE_YEARS - 1]
    colours: tuple[Colour, ...] = ("sky", "gold", "green")
    series = [
        Series(*bars) for bars in zip(("Leave and job exits", "Hiring", "Flexibility"), closed, colours, strict=True)
    ]
    axis = Axis("Share of the shortfall", ".0%", (0, 1))
    return Bars(YEAR.label, axis, [str(year) for year in _TABLE_YEARS], series, stacked=True)


_PAPER_GUIDE = (
    "Compare each cause's share with the paper's, which is for its own settings and leaves the last cause unexplained."
)

TAB = ChartTab(
    "causes",
    "Causes of the gap",
    [
        Chart("causes", "What makes up the gap",
              "The blocks add up to the gap in each year. Starting skill is a tuned input, not a finding.",
              _causes, wide=True, compare=False),
        Chart("gap_left", "The gap as causes are removed",
              "Each line shows the gap that is left once one more difference between women and men is removed.",
              _gap_left, wide=True, compare=False),
        Chart("causes_early", "Year 3, beside the paper", _PAPER_GUIDE,
              partial(_beside_paper, 3), wide=True, compare=False),
        Chart("causes_late", "Year 24, beside the paper", _PAPER_GUIDE,
              partial(_beside_paper, 24), wide=True, compare=False),
        Chart("top_share_left", "Top jobs as causes are removed",
              "Each line removes one more difference, as in the paper's Figure 9. At 50%, women hold half.",
              _top_share, wide=True, compare=False),
        Chart("top_share_causes", "What keeps women out of top jobs",
              "Each block is one cause's share of women's distance from half. The rest is starting skill.",
              _top_causes, wide=True, compare=False),
    ],
    intro="First women and men get the same leave and the same rate of leaving work. Then employers catch up, in "
    "hiring and in pay offers. Last, both value flexibility alike. Another order would give other shares.",
    slow=True,
)  # fmt: skip
