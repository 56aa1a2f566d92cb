"""The view of the `household` model."""

from dataclasses import replace

from dashboard.charts.spec import Axis, Chart, Heatmap, numbered
from dashboard.views.shared import labour_market as labour
from dashboard.views.shared.home_production import joint_hours_chart, substitution_hint
from dashboard.views.spec import ChartTab, View
from engine.result import Result

_EXPLANATION = r"""
### The idea

Three things set women apart here. Their skill is valued less at work (ψ), their time counts for more at home
(θ), and long hours cost them more (ψ<sup>F</sup>). Three things decide how large a gap that makes: whether
spouses' home time is complementary (ρ), how much top jobs reward long hours (γ), and how much chance there is
in who gets which job (σ).

People first marry or stay single. Each household then picks a job for each member, or none, and last their hours.

### At work

A worker of skill *x* who works *h* hours in job *y* yields the output below, less the cost of those hours. A
woman's skill counts as ψ*x*. Men's ψ<sub>g</sub> is 1 and women's is ψ<sup>F</sup>.

$$f = \alpha\,\tilde x h + \beta\,\tilde x y + \gamma\,y h \qquad n_g = f - \psi_g \frac{h^{1+\nu}}{1+\nu}$$

### At home

Time not spent at work, ℓ = 1 − *h*/*T*, makes a home good that both spouses enjoy.

$$p = A\left(\theta\,\ell_f^{\rho} + (1-\theta)\,\ell_m^{\rho}\right)^{1/\rho}$$

With ρ below 1, spouses do best with similar hours, so like marries like: a progressive economy. Above 1 it pays
for one to specialise, and opposites marry: a traditional one.

### Choices

Hours are a logit choice with scale σ<sub>h</sub>, and jobs one with scale σ. A couple picks its two jobs in
proportion to *C*, where σ*q* is the firm's payoff. Singles do the same alone, with weights *S*.

$$Z = \sum_{h_f,h_m} e^{(n_f+n_m+2p)/\sigma_h} \qquad C = Z^{\sigma_h/\sigma} e^{-q_f-q_m}$$

The gain from marriage decides who marries whom.

$$\phi(x_f,x_m) = \sigma\left[\log\sum C - \log\sum S_f - \log\sum S_m\right]$$

### Equilibrium

Payoffs *q* adjust until the people choosing each job equal firms' demand for them. Earnings are *f* − σ*q*.

$$D_{gxy} = \frac{m_y\,e^{q_{gxy}}}{1+\sum_{g,x} e^{q_{gxy}}}$$
"""


def _marriages(result: Result) -> Heatmap:
    couples = result.arrays["couple_shares"].values
    skills = numbered(range(len(couples)))
    axis = Axis("Share of couples", ".1%")
    return Heatmap("Wife's skill", "Husband's skill", axis, skills, skills, couples.T)


_MARRIAGES = Chart("marriages", "Who marries whom", "A dark diagonal means like marries like.", _marriages)

VIEW = View(
    figures=("earnings_ratio", "hours_ratio", "top_job_share", "marriage_sorting", "output"),
    sentence=labour.cents_sentence,
    tabs=(
        ChartTab(
            "overview",
            "Overview",
            [
                *labour.MATCHING,
                _MARRIAGES,
                labour.HOURS_DISTRIBUTION,
                labour.LONG_HOURS,
                labour.GAP_BY_SKILL,
                labour.SHARE_BY_JOB,
            ],
        ),
        replace(labour.EARNINGS_TAB, charts=[*labour.EARNINGS_TAB.charts, joint_hours_chart("% of the longest")]),
    ),
    key_charts=("gap_by_skill", "hours", "share_by_job", "marriages"),
    explanation=_EXPLANATION,
    map_axes=("gamma", "psi_f"),
    hints={"rho": substitution_hint},
    worlds={"default": "a made-up economy", "equal": "a supposed world with no gender differences"},
)
