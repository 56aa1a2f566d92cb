"""Siegel's overlapping generations: the wage gap, home work and fertility. Equations: docs/models/fertility.md."""

from engine.model import Model
from engine.model import Solution as Solution
from engine.model import Values as Values
from engine.models.fertility import experiments, outcomes, parameters
from engine.models.fertility import inputs as inputs
from engine.models.fertility.equilibrium import find_history as find_history

MODEL = Model(
    name="fertility",
    parameters=parameters.Parameters,
    headline=("chi_2005", "chi_long_run", "kappa_1", "gamma", "no_male_home_work", "no_market_inputs", "bargaining"),
    statistics=outcomes.STATISTICS,
    solve=outcomes.solve,
    check=parameters.check,
    experiments={"us_data": experiments.us_data},
    slow=True,
)
