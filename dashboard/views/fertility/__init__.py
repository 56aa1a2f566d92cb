"""The view of the `fertility` model."""

from collections.abc import Mapping
from typing import Any

from dashboard.views.fertility import charts
from dashboard.views.spec import ChartTab, View
from engine.models.fertility import inputs
from engine.result import Frozen, Result

_EXPLANATION = r"""
### The idea

Children take time at home. When women's pay rises, that time gets dearer and couples have fewer children. Yet US
fertility stopped falling while the wage gap went on closing.

Here two things end the fall. As spouses' pay converges they specialise less, so husbands take over more of the
home work that wives give up. And richer couples buy more help. The only thing that changes from outside is the
wage ratio χ.

### Couples

A couple lives six decades, from 20 to 80. It has *b* children in the first, raises them for two, and retires
after four. It gives the husband's utility the weight θ and the wife's 1 − θ. Each enjoys consumption and
children, and dislikes paid hours *n* and home hours *h*.

$$u = \log c - D(n,h) + \phi_b\,\frac{b^{1-\sigma_b}-1}{1-\sigma_b}$$

$$D = \left[\phi_n\left(\frac{n^{1+\eta}}{1+\eta}\right)^{\rho}
+ \phi_h\left(\frac{h^{1+\varepsilon}}{1+\varepsilon}\right)^{\rho}\right]^{1/\rho} \qquad \rho = \frac{s-1}{s}$$

### At home

Both spouses' time and bought help *e* make a home good. Children at home raise the amount needed.

$$e^{\gamma}\,(z_m h_m + z_f h_f)^{1-\gamma} = \kappa_0 + \kappa_1 b^{\kappa_2}$$

The paper recalibrates φ<sub>b</sub> and the κ whenever it changes γ or σ<sub>b</sub>. The sliders rescale them in
much the same way, so that 1965 stays roughly in place.

### The economy

A man of age *j* earns *w p<sub>j</sub>* an hour and a woman χ times that. A tax τ on earnings pays the pensions.
Couples' savings are the capital stock, and their children are the couples of two decades later.

$$r = \alpha k^{\alpha-1} - \delta \qquad w = (1-\alpha)\,k^{\alpha} \qquad S_{t+2} = S_t\,b_t/2$$

In 1965 couples, who had expected the gap to last, learn its whole future path.

### Bargaining

With the switch on, each new couple picks θ by Nash bargaining over lifetime utility *V*, with single life as the
threat. Better pay for women then also gives them more say.

$$\theta\,(V_m - V_m^{\text{single}}) = (1-\theta)\,(V_f - V_f^{\text{single}})$$

### The corner

The first hour of paid work is so unpleasant for someone busy at home that doing none is always a local optimum.
Like the paper, this model keeps both spouses in paid work wherever that is also a local optimum, even if staying
home would be slightly better. Where it is not, one spouse stays home for a decade, fertility jumps, and a note
says so. The benchmark's 1965 is close to that point.
"""


def _sentence(result: Result, baseline: Result) -> str:
    now, before = result.statistics, baseline.statistics
    opening = (
        f"Fertility goes from {now.fertility_1965:.2f} children in 1965 "
        f"to {now.fertility_2005:.2f} in 2005 and settles at {now.fertility_long_run:.2f}"
    )
    if result.parameters == baseline.parameters:
        return opening + "."
    change = round(now.fertility_long_run or 0, 2) - round(before.fertility_long_run or 0, 2)
    if change == 0:
        return f"{opening}, as in the baseline."
    return f"{opening}, {abs(change):.2f} {'more' if change > 0 else 'fewer'} than in the baseline."


def _arrival(values: Mapping[str, Any]) -> str:
    return f"The ratio stops moving by {2005 + inputs.DECADE * inputs.decades_to_long_run(Frozen(values))}"


VIEW = View(
    figures=("earnings_ratio", "fertility_2005", "fertility_long_run", "late_fertility_fall", "men_home_share"),
    sentence=_sentence,
    would={"Fertility goes": "Fertility would go", "and settles": "and settle"},
    worlds={
        "benchmark": "a model of the US",
        "no-male-home-work": "a supposed US where husbands do no home work",
        "no-market-inputs": "a supposed US with no bought help",
        "bargaining": "a model of the US where spouses bargain",
    },
    tabs=(
        ChartTab("overview", "Overview", charts.OVERVIEW),
        ChartTab(
            "life_cycle",
            "Life cycle",
            charts.LIFE_CYCLE,
            intro="One couple's life in two steady states: that of 1965, had the gap lasted, and the long run.",
        ),
        ChartTab("mechanisms", "Mechanisms", charts.MECHANISMS),
    ),
    key_charts=("fertility", "wage_ratio", "market_hours", "home_hours"),
    explanation=_EXPLANATION,
    statics_panels=("earnings_ratio", "fertility_2005", "fertility_long_run", "men_home_share"),
    hints={
        "chi_growth": _arrival,
        "child_taste": lambda values: f"φb in use: {inputs.phi_b_in_use(Frozen(values)):.4f}",
        "gamma": lambda values: "Unused: bought help is off" if values["no_market_inputs"] else "",
        "theta": lambda values: "Unused: spouses bargain" if values["bargaining"] else "",
    },
)
