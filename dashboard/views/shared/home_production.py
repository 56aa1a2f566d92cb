"""The words and the chart of home production that `household` and `marriage` share."""

from collections.abc import Mapping
from typing import Any

from dashboard.charts.spec import Axis, Chart, Heatmap
from engine.result import Result


def joint_hours_chart(unit: str = "%") -> Chart:
    """Couples by both spouses' hours, from `joint_hours_shares`. `unit` says what hours are a percentage of."""

    def draw(result: Result) -> Heatmap:
        joint = result.arrays["joint_hours"]
        # A user's own model may give only the masses.
        given = result.arrays.get("joint_hours_shares")
        hours = [f"{100 * h:.0f}" for h in joint.coords["wife_hours"]]
        axis, shares = Axis("Share of couples", ".0%"), given.values.T if given else joint.values.T / joint.values.sum()
        return Heatmap(f"Wife's hours ({unit})", "Husband's hours (%)", axis, hours, hours, shares)

    return Chart("joint_hours", "Couples' hours", "Above the diagonal, the husband works longer than his wife.", draw)


def substitution_hint(values: Mapping[str, Any]) -> str:
    rho = values["rho"]
    if rho < 1:
        return f"Progressive at home · elasticity {1 / (1 - rho):.2f}"
    return "Traditional at home · one spouse specialises" if rho > 1 else "Knife edge · perfect substitutes"
