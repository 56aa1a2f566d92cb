"""What the page says about the `economy` model."""

from collections.abc import Mapping
from typing import Any

# Large occupations of each fifth in the national survey, by the Census Bureau's titles, shortened.
US_JOBS = (
    "Jobs are occupations, ranked by hourly pay and cut into fifths. In the US as a whole, the lowest fifth has cooks "
    "and cashiers; the second, truck drivers and customer service staff; the third, school teachers and shop "
    "supervisors; the fourth, registered nurses and accountants; and the top, software developers and lawyers."
)
FIT_IS_NO_TEST = (
    "Agreeing with the survey is no test, because the model was fitted to the survey's own cells. The figures that it "
    "was not aimed at show where its shape is wrong."
)
CAUTIONS = (
    "ψ is not a measure of discrimination. It is whatever five levels of education, five kinds of job and five lengths "
    "of week leave unexplained, such as experience and the job within the fifth. With detailed controls, Francine Blau "
    "and Lawrence Kahn (“The Gender Wage Gap: Extent, Trends, and Explanations”, 2017) leave 8.4% of the US gap "
    "unexplained. Discrimination may also hide in the other sliders.",
    FIT_IS_NO_TEST,
    "One survey cannot tell how strongly people respond to pay, so that is assumed. The assumption matters far more "
    "than sampling error. ρ is the most fragile value: other plausible responses put it anywhere from sharing to "
    "specialising, and its closeness to Calvo, Lindenlaub and Reynoso's German estimate is chance.",
    "The model has no age, no taxes, no price of childcare and no single parents.",
)

OUTPUT = r"""
Education *x* and the job *y* each have five levels, from 0 to 1, and *h* is the week's hours over 40. Money is in
thousands of dollars a week for the US, and for any other survey in a like unit of its own money. A worker produces
*f*. In it, *base* is what a 40-hour week yields with the least education in the lowest job, and *premium* is what the
top job adds at the middle level of education, which the bar marks. α is the reward to education, and β its extra reward
in good jobs. γ tilts pay about the 40-hour week.

$$f = (\text{base} + \alpha x)\,h + y\,[\text{premium} + \beta (x - \bar x) + \gamma (h - 1)]$$
"""
TIME_AT_HOME = """
Time at home, ℓ, is the share of an 80-hour week that is not spent at work. The subscript *f* marks the wife and *m* the
husband. Their time combines into *p*, which both enjoy. θ is the weight of hers, and ρ says how easily one's time
replaces the other's. *A* is the value of that time, which a child raises, and *u* is the couple's well-being.
"""
HOME_PRODUCT = r"\left(\theta\,\ell_f^{\rho} + (1-\theta)\,\ell_m^{\rho}\right)^{1/\rho}"
CHOOSING = """
Families pick the hours and jobs that give the most *u*, give or take personal tastes of scale σ<sub>h</sub> for hours
and σ for jobs. What two people gain together, against each alone, decides who marries whom.
"""
PRICES = r"""
### Prices

*L* is all the work done in one kind of job *j*, and *Y* is output. A job's price falls as people crowd into it, and the
more so the lower ε is. The shares *a* make every price 1 at the estimates.

$$P_j = \left(a_j\,Y / L_j\right)^{1/\varepsilon}$$
"""
EXPLANATION = rf"""
### The idea

People first marry or stay single, and some couples then have a young child. Each household picks a job for each
member, or none, and last their hours. Women and men differ in five ways only: their education, their weight at home
(θ), their pay for like work (ψ), the strain of long hours (ψ<sup>F</sup>), and norms that draw women to some jobs.
Set all five equal and no gap of any kind is left.

### At work

{OUTPUT}

The pay *w* is *f* times the job's price *P*, and ψ times that for a woman. What a job is worth to the worker, *n*, is
the pay less the strain of the hours, plus tastes for that job and week. κ and ν set the strain, and ψ<sub>g</sub> is 1
for men and ψ<sup>F</sup> for women.

$$n = w - \kappa\,\psi_g \frac{{h^{{1+\nu}}}}{{1+\nu}} + \text{{tastes}}$$

### At home

{TIME_AT_HOME}

$$p = {HOME_PRODUCT} \qquad u = n_f + n_m + 2A\,(p - 1)$$

{CHOOSING}

{PRICES}"""


def job_examples(values: Mapping[str, Any]) -> str:
    if values["units"] == "us":
        return US_JOBS
    return "Jobs are the survey's occupations, ranked by hourly pay and cut into fifths."
