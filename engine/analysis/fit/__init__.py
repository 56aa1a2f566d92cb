"""Fit a model to the moments of a user's data (docs/your-data.md)."""

from engine.analysis.fit.cautions import Caution, Comparison
from engine.analysis.fit.fitting import Calibration, default_free, default_targets, fit

__all__ = ["Calibration", "Caution", "Comparison", "default_free", "default_targets", "fit"]
