"""A table read by a recipe, whether one is given, recognised, or made from the user's answers."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from engine.errors import InputError
from engine.parallel.executor import Progress, no_progress
from engine.survey.options import Options
from engine.survey.recipes.combining import recognised
from engine.survey.recipes.files import recipe_to_toml, shipped_recipes
from engine.survey.recipes.recipe import Recipe, apply
from engine.survey.sample.account import Account
from engine.survey.tables.fields import LEAVE_OUT, Field
from engine.survey.tables.roles import canonical, hourly
from engine.survey.tables.table import Table

T = TypeVar("T", bound=Account)


def by_recipe(
    table: Table,
    reader: Callable[..., T],
    roles: Mapping[str, str],
    options: Options,
    recipe: Recipe | None = None,
    encoding: str = "",
    guess_first: bool = False,
    progress: Progress = no_progress,
) -> T:
    """`reader` is `people_from` or `moments_from`. Without a recipe, a shipped one may recognise the headers.

    With `guess_first`, that one is used only if the user has answered nothing and the headers alone do not do.
    """
    known = recognised(table.headers) if recipe is None else None
    if known and guess_first:
        key = next(key for key, shipped in shipped_recipes().items() if shipped is known)
        hint = f"This looks like {known.name}. The recipe {key} would read it by its codebook, and count fewer people."
        try:
            return _read(
                replace(table, notes=(*table.notes, hint)), reader, roles, options, Recipe(), encoding, progress
            )
        except InputError:
            if roles or replace(options, ages="") != Options():
                raise
    return _read(table, reader, roles, options, recipe or known or Recipe(), encoding, progress)


def _read(
    table: Table,
    reader: Callable[..., T],
    chosen: Mapping[str, str],
    given: Options,
    recipe: Recipe,
    encoding: str,
    progress: Progress,
) -> T:
    roles, options, notes, doubts = apply(recipe, table.headers, chosen, given)
    credit = [f"Source: {recipe.source}"] if recipe.source else []
    tried = [f"The recipe was tried on {recipe.tried_on}."] if recipe.tried_on else []
    table = replace(table, notes=(*credit, *tried, *recipe.notes, *notes, *table.notes))
    found = reader(table, roles, options, progress=progress)
    said = {role if role.startswith(LEAVE_OUT) else canonical(role): own for role, own in roles.items()}
    guessed = {role: header for role, header in found.roles.items() if role not in {*said, *map(hourly, said)}}
    fields = {
        role: (own if isinstance(own, Field) else Field((own,)),) if own else ()
        for role, own in (guessed | said).items()
    }
    answered = replace(
        recipe,
        name=recipe.name or table.name,
        tried_on="",
        recognised_by=(),
        roles=fields,
        answers=options,
        sheet=table.sheet if len(table.sheets) > 1 and not recipe.codebook else recipe.sheet,
        encoding=encoding or recipe.encoding,
    )
    return replace(
        found,
        doubts=(*doubts, *found.doubts),
        read_by=recipe.name,
        by_codebook=recipe.codebook,
        as_recipe=recipe_to_toml(answered),
    )
