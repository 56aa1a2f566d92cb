"""Words for the home production function that `household` and `marriage` share."""

from collections.abc import Mapping
from typing import Any


def substitution_hint(values: Mapping[str, Any]) -> str:
    rho = values["rho"]
    if rho < 1:
        return f"Progressive · elasticity of substitution {1 / (1 - rho):.2f}"
    return "Traditional · one spouse specialises" if rho > 1 else "Knife edge · perfect substitutes"
