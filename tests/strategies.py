"""Hypothesis strategies over a model's sliders."""

from hypothesis import strategies as st

from engine.declarations import Choice, Switch
from engine.scenarios.catalogue import load_model


def slider_box(model, names=None):
    """Settings from anywhere in the slider box, with each end drawn often so that corners occur."""
    declared = load_model(model).declared
    return st.fixed_dictionaries({name: _slider(declared[name]) for name in names or declared})


def _slider(declaration):
    if isinstance(declaration, Switch):
        return st.booleans()
    if isinstance(declaration, Choice):
        return st.sampled_from(list(declaration.options))
    low, high = declaration.softbounds
    # Not st.floats: it mixes in constants from whichever modules are loaded, so the seed would not fix the examples.
    inside = st.sampled_from(declaration.grid(241))
    return st.one_of(st.just(low), st.just(high), inside)
