"""A switch and a dose for each policy, and a button to open one's own."""

from dashboard.components.base import Actions, Component, drawn_by, stylesheets


class PolicyList(Component):
    _esm = drawn_by("policyList")

    def __init__(self, actions: Actions) -> None:
        super().__init__(actions, stylesheets=stylesheets("sliders", "policies"))
