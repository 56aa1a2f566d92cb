"""How a view describes a chart. Plain data: the page, the table and every export draw from the same values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import ArrayLike

from engine.result import Result

# Women and men keep their colours everywhere; the rest tell other series apart.
Colour = Literal["women", "men", "main", "green", "purple", "gold", "sky", "grey"]
Scale = Literal["women", "men", "neutral", "gender_difference", "difference"]
Dash = Literal["solid", "dashed", "dotted", "dotdash"]


@dataclass(frozen=True)
class Axis:
    """`label` gives words and unit. `span` is always in view, so make it cover a typical drag."""

    label: str
    format: str = ".2f"  # a Python format: ".2f", ".0%", ",.0f"
    span: tuple[float, float] | None = None
    log: bool = False
    names: Sequence[str] = ()  # for the x axis of curves: what the points 1, 2, 3, … are called

    @property
    def decimals(self) -> int:
        return int("".join(filter(str.isdigit, self.format.partition(".")[2])) or 0)

    @property
    def is_percent(self) -> bool:
        return self.format.endswith("%")


@dataclass(frozen=True, eq=False)
class Series:
    """One line or set of bars. NaN leaves a gap."""

    name: str
    y: ArrayLike
    colour: Colour = "main"
    # Lines only. Women are solid and men dashed unless `dash` says otherwise; men's bars are hatched.
    dash: Dash | None = None
    points: bool = False  # markers with no line, for data
    x: ArrayLike | None = None  # where it differs from the chart's
    band: tuple[ArrayLike, ArrayLike] | None = None  # low and high: shaded around a line, a whisker on a bar
    # Bars only: where each bar starts, if not at zero. It ends at start + y.
    start: ArrayLike | None = None
    ghost: bool = False  # the baseline's copy; set by the page, never by a view
    survey: bool = False  # the survey's copy, drawn as marks; likewise


@dataclass(frozen=True, eq=False)
class Curves:
    x_axis: Axis
    y_axis: Axis
    x: ArrayLike
    series: Sequence[Series]
    shares_scale: str = ""  # as for heatmaps, but for the y axis


@dataclass(frozen=True, eq=False)
class Bars:
    category_label: str
    value_axis: Axis
    categories: Sequence[str]
    series: Sequence[Series]
    stacked: bool = False
    horizontal: bool = False  # for long category names
    labelled: bool = False  # each bar shows its value


@dataclass(frozen=True, eq=False)
class Heatmap:
    """`values` is (rows, columns), first row at the bottom. A NaN cell is drawn as missing."""

    x_label: str
    y_label: str
    value_axis: Axis
    columns: Sequence[str]
    rows: Sequence[str]
    values: ArrayLike
    scale: Scale = "neutral"
    shares_scale: str = ""  # heatmaps on a tab with the same word here share their colour limits
    before: ArrayLike | None = None  # the baseline's values, to mark what moved; set by the page, never by a view


@dataclass(frozen=True, eq=False)
class Surface:
    """A statistic over two parameters, with lines of equal value. `values` is (y, x)."""

    x_axis: Axis
    y_axis: Axis
    value_axis: Axis
    x: ArrayLike
    y: ArrayLike
    values: ArrayLike
    marker: tuple[float, float]  # the current settings
    marker_value: float | None  # its contour is drawn heavier
    scale: Scale = "neutral"


Drawing = Curves | Bars | Heatmap | Surface


@dataclass(frozen=True)
class Chart:
    key: str  # unique in its view, and stable: lessons name it
    title: str  # about 32 characters fit a narrow card
    guide: str  # one line on how to read it
    draw: Callable[[Result], Drawing] = field(repr=False)
    wide: bool = False  # two columns of the four
    compare: bool = True  # False where a baseline's ghost would mean nothing or clutter it


def numbered(items: Sequence[Any]) -> list[str]:
    """Labels "1", "2", … for ordered types such as skills and jobs."""
    return [str(rank) for rank in range(1, len(items) + 1)]
