"""A Panel widget for a parameter, from its declaration."""

from typing import Any

import panel as pn

from dashboard.views.shared.controls import control
from engine.declarations import Choice, Declaration, Switch, Value, plain_symbol, show_value

_LOG_STOPS = 60


def widget_for(declaration: Declaration, value: Value) -> Any:
    symbol = plain_symbol(declaration)
    shared: dict[str, Any] = {"label": declaration.label + f" ({symbol})" * bool(symbol), "value": value, "width": 250}
    if isinstance(declaration, Switch):
        return pn.widgets.Checkbox(**shared)
    if isinstance(declaration, Choice):
        return pn.widgets.Select(options={label: key for key, label in declaration.options.items()}, **shared)
    number, shared = float(value), shared | {"tooltips": False}  # which would cover the label
    if declaration.log:  # Panel has no such slider, so this one has stops that are spaced like it
        stops = [*(float(f"{stop:.3g}") for stop in declaration.grid(_LOG_STOPS, number)), number]
        named = {show_value(declaration, stop): stop for stop in stops}
        return pn.widgets.DiscreteSlider(options=dict(sorted(named.items(), key=lambda stop: stop[1])), **shared)
    (low, high), step = declaration.slider_range(number), control(declaration, is_headline=True)["step"]
    if declaration.whole:
        return pn.widgets.IntSlider(start=int(low), end=int(high), format="0", **shared)
    return pn.widgets.FloatSlider(start=low, end=high, step=step, format="0,0.[0000]", **shared)
