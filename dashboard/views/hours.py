"""The view of the `hours` model."""

from dashboard.views.shared import labour_market as labour
from dashboard.views.spec import ChartTab, View

_EXPLANATION = r"""
### The idea

Women and men have the same skills and look for work in the same market. The only difference between them is
that long hours cost women more (ψ<sup>F</sup> above 1), which stands for care duties and norms. On its own that
gives a modest gap. When top jobs reward long hours (γ), the same difference in cost also keeps women out of
those jobs and lowers their pay inside them.

### Production and hours

A worker of skill *x* who works *h* hours in job *y* produces

$$f(x,y,h) = \alpha\,x h + \beta\,x y + \gamma\,y h$$

Each match picks its hours to maximise output less the worker's cost, with a taste shock of scale
σ<sub>h</sub>. Men's ψ<sub>g</sub> is 1 and women's is ψ<sup>F</sup>.

$$n_g = f - \psi_g \frac{h^{1+\nu}}{1+\nu} \qquad \Phi_{gxy} = \sigma_h \log \sum_h e^{n_g/\sigma_h}$$

### Matching and pay

Workers and jobs pair off, or stay unmatched, with tastes of scale σ. With μ<sub>gx0</sub> people jobless and
μ<sub>0y</sub> jobs vacant, the number of matches is

$$\mu_{gxy} = \sqrt{\mu_{gx0}\,\mu_{0y}}\; e^{\Phi_{gxy}/2\sigma}$$

The worker earns what is left once the firm has its share:

$$w_{gxy} = \mathrm{E}_h[f] - \sigma \log \frac{\mu_{gxy}}{\mu_{0y}}$$
"""

VIEW = View(
    figures=("earnings_ratio", "hours_ratio", "top_job_share", "output"),
    sentence=labour.cents_sentence,
    tabs=(
        ChartTab(
            "overview",
            "Overview",
            [
                *labour.MATCHING,
                labour.HOURS_BY_JOB,
                labour.HOURS_DISTRIBUTION,
                labour.LONG_HOURS,
                labour.GAP_BY_SKILL,
                labour.SHARE_BY_JOB,
            ],
        ),
        labour.EARNINGS_TAB,
    ),
    key_charts=("gap_by_skill", "hours", "share_by_job", "matching_difference"),
    explanation=_EXPLANATION,
    map_axes=("gamma", "psi_f"),
)
