"""`engine.calibrate`. The reader and the optimisers are slow to import, so they wait until it is called."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from engine.scenarios.files import PresetRef

if TYPE_CHECKING:
    from engine.analysis.fit import Calibration


def calibrate(
    model: str,
    data: Any,
    preset: PresetRef = None,
    *,
    columns: Mapping[str, str] | None = None,
    reading: Mapping[str, Any] | None = None,
    free: Sequence[str] | None = None,
    targets: Sequence[str] | None = None,
    bootstrap: int | None = None,
    **parameters: object,
) -> "Calibration":
    """Fit a model to a survey or a table of moments: a file's path, a list of paths, or a pandas data frame.

    `columns` maps roles to headers, and `reading` holds the command's other options for reading, such as
    `{"women": 2, "missing": [999]}` or `{"recipe": "ours.toml"}`. Parameters given by name are held. The result's
    `scenario` is a preset, and its `sample` lists who was counted.
    """
    from engine.analysis.fit import calibrating

    return calibrating.calibrate(model, data, preset, columns, reading, free, targets, bootstrap, parameters)
