"""The choice of a recipe: one that is recognised, a shipped one, the visitor's own, or none."""

from collections.abc import Callable

from dashboard.components import widgets
from engine.survey.recipes.files import NO_RECIPE, shipped_recipes
from engine.survey.recipes.recipe import Recipe

_OWN = "your own"


class RecipeMenu:
    def __init__(self, on_change: Callable[[], None]) -> None:
        self._recipes: dict[str, Recipe | None] = {"": None, **shipped_recipes(), NO_RECIPE: Recipe()}
        self._on_change, self._quiet = on_change, False
        self.select = widgets.select("Read by the recipe", self._labels(), self._changed, "", width=240)

    @property
    def recipe(self) -> Recipe | None:
        return self._recipes[self.select.value]

    def add(self, recipe: Recipe) -> None:
        self._recipes[_OWN] = recipe
        self._choose(_OWN)

    def reset(self) -> None:
        self._choose("")

    def settle(self, name: str) -> None:
        """On the recipe that was recognised, so that a later answer adds to it and does not switch it off."""
        if self.recipe is None:
            self._choose(next((key for key, recipe in shipped_recipes().items() if recipe.name == name), ""))

    def _labels(self) -> dict[str, str]:
        named = {key: recipe.name for key, recipe in self._recipes.items() if recipe}
        own = {_OWN: f"Yours: {named[_OWN]}"} if _OWN in named else {}
        return {"": "Detect it"} | named | own | {NO_RECIPE: "No recipe"}

    def _choose(self, key: str) -> None:
        self._quiet = True
        try:
            self.select.param.update(options={label: key for key, label in self._labels().items()}, value=key)
        finally:
            self._quiet = False

    def _changed(self) -> None:
        if not self._quiet:
            self._on_change()
