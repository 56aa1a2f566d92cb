"""The headline sentence and the explanation of the `marriage` model."""

from engine.result import Result

EXPLANATION = r"""
### The idea

People marry, decide together how long each will work, and then compete for jobs. Longer hours make a worker more
productive and so win a better job. Two things set women apart: their time counts for more at home (θ), and their
skill is valued less at work (ψ). How large a gap that makes depends on ρ.

With ρ below 1, spouses' time at home is complementary. They do best with similar hours, so like marries like: a
**progressive** economy. Above 1 their time is substitutable. One of them specialises, and opposites marry: a
**traditional** one. Both are the paper's names for ρ alone: a progressive economy can still have a large gap.

### At work

A worker of skill *s* who works *h* hours has the effective skill *e*, and produces *z* in a job of quality *y*.

$$e_f = \psi\,s\,h \qquad e_m = s\,h \qquad z = A_z\,e^{\gamma_1} y^{\gamma_2} + K$$

Jobs are spread evenly from 0 to 1 and go to workers in order, so *y*(*e*) is a worker's rank among the employed.
Competition pays each step up in *e* what it adds to output. Those who do not work earn nothing.

$$w(e) = K + A_z \int_0^e y(t)^{\gamma_2}\,\mathrm{d}\!\left(t^{\gamma_1}\right)$$

### At home

Time not spent at work makes a home good that both spouses enjoy.

$$u = w_f + w_m + 2 A_p \left(\theta\,(1-h_f)^{\rho} + (1-\theta)\,(1-h_m)^{\rho}\right)^{1/\rho}$$

A single person's wage buys less, and Θ is θ for a woman and 1 − θ for a man.

$$u = 0.61\,w + A_p\,\Theta\,(1-h)$$

Hours are a logit choice with scale σ<sub>δ</sub>. A couple's expected best is Φ, and a single person's, less the
taste for marriage, is *u*<sup>0</sup>.

### Marriage

Of the *n* people of a type, *M* marry, and μ counts the couples of each kind. The value of marrying, *I*, adjusts
until every type's couples add up to its *M*. Each spouse has personal tastes of scale σ<sub>M</sub>, so the
paper's σ<sub>M</sub> is twice the one here.

$$M = n \exp\left(-e^{-(I-u^0)/\sigma_U}\right) \qquad \mu = \sqrt{M_f M_m}\;e^{(\Phi - I_f - I_m)/2\sigma_M}$$

### Equilibrium

Wages decide marriages and hours, and those decide the ranks that set wages. In equilibrium the two agree.
"""


def sentence(result: Result, baseline: Result) -> str:
    gap, before = result.statistics["wage_gap"], baseline.statistics["wage_gap"]
    if gap is None:
        return "Too few women or men are at work here to compare their wages."
    opening = f"Women earn {_distance(gap)} {'than' if round(gap, 3) else 'as'} men"
    if result.parameters != baseline.parameters and before is not None:
        is_same = round(gap, 3) == round(before, 3)
        opening += ", as in the baseline" if is_same else f", against {_distance(before)} in the baseline"
    # The paper's names describe ρ alone. Beside a gap that another slider made, they would read as a verdict on it.
    only_rho = all(value == baseline.parameters[name] for name, value in result.parameters.items() if name != "rho")
    return f"{opening}. {_home(result.parameters.rho)}." if only_rho else f"{opening}."


def _home(rho: float) -> str:
    if rho < 1:
        return "Homes need both spouses (“progressive”)"
    return "One can run the home (“traditional”)" if rho > 1 else "Home time is on the knife edge"


def _distance(gap: float) -> str:
    return f"{abs(gap):.1%} {'less' if gap > 0 else 'more'}" if round(gap, 3) else "the same"
