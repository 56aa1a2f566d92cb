"""The Panel app and the command line. Only the names in `__all__` are public: they are for notebooks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from dashboard.notebook import chart, chart_names, explore

__all__ = ["chart", "chart_names", "explore"]


def __getattr__(name: str) -> Any:
    """On first use, because HoloViews and Panel would add seconds to every command."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("dashboard.notebook"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
