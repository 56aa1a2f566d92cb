"""What the frame shows, as data for assets/js/frame.js."""

from collections.abc import Mapping, Sequence
from typing import Any

from dashboard.session.workspace import Workspace
from dashboard.tabs.catalogue import TabEntry
from dashboard.tabs.moment import Moment
from dashboard.views.shared import controls, policy_words, words
from dashboard.views.shared.headline import headline as framed_headline
from engine.declarations import show_value
from engine.scenarios.alternatives import alternatives_for
from engine.scenarios.catalogue import card, load_model, model_names, opening_model, preset_names
from engine.scenarios.files import shipped_preset
from engine.scenarios.policy import Policy
from engine.scenarios.scenario import Scenario
from engine.scenarios.text_files import MAX_TOML_BYTES


def setup(model: str, tabs: Mapping[str, TabEntry], policies: Sequence[Policy]) -> dict[str, Any]:
    loaded, groups = load_model(model), _tab_groups(tabs)
    return {
        "model": model,
        "models": _model_menu(),
        "presets": [(name, shipped_preset(model, name).name) for name in preset_names(model)],
        "tabs": groups.pop(""),
        "innerTabs": list(groups.items()),
        "policies": _switches(policies),
        "caveat": card(model).caveat,
        "footnote": f"{words.NOT_A_FORECAST} After {'; '.join(card(model).sources)}.",
        "controls": [
            controls.control(declaration, name in loaded.headline) for name, declaration in loaded.declared.items()
        ],
        "fileLimit": MAX_TOML_BYTES,
    }


def settings(workspace: Workspace) -> dict[str, Any]:
    scenario, baseline = workspace.scenario, workspace.baseline
    declared = load_model(scenario.model).declared
    return {
        "model": scenario.model,
        "values": scenario.values,
        "baselineValues": baseline.values,
        "baselineTexts": {name: show_value(declared[name], value) for name, value in baseline.values.items()},
        "sources": {name: scenario.source(name).kind for name in declared},
        "hints": controls.hints(scenario),
        "doses": scenario.doses,
        "preset": _choice(scenario),
        "baseline": _choice(baseline),
        "pinned": workspace.settings.is_pinned,
        "changes": words.changes(scenario, baseline),
        "canUndo": workspace.can_undo,
        "showChange": workspace.show_change,
        "showSurvey": workspace.show_survey,
        "hasSurvey": scenario.observed is not None,
        "bands": workspace.bands,
        "canBand": bool(
            scenario.standard_errors or baseline.standard_errors or workspace.bands or alternatives_for(scenario)
        ),
    }


def headline(moment: Moment, compared: str, intervals: Mapping[str, str] | None = None) -> dict[str, Any]:
    shown = framed_headline(moment.scenario, moment.baseline, moment.result, moment.baseline_result, compared)
    figures = [figure | {"interval": (intervals or {}).get(figure["name"], "")} for figure in shown["figures"]]
    return shown | {"figures": figures, "bands": moment.band_label}


def _tab_groups(tabs: Mapping[str, TabEntry]) -> dict[str, list[tuple[str, str]]]:
    groups: dict[str, list[tuple[str, str]]] = {}
    for key, entry in tabs.items():
        groups.setdefault(entry.group, []).append((key, entry.title))
    return groups


def _switches(policies: Sequence[Policy]) -> list[tuple[str, list[dict[str, Any]]]]:
    """Each kind's heading with its policies."""
    return [
        (heading, [policy_words.control(policy) for policy in of_kind])
        for kind, heading in policy_words.HEADINGS.items()
        if (of_kind := [policy for policy in policies if policy.kind == kind])
    ]


def _model_menu() -> list[tuple[str, list[tuple[str, str]]]]:
    """Each heading with its models' names and titles. The model that opens the page comes first."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for name in dict.fromkeys([opening_model(), *model_names()]):
        groups.setdefault(card(name).menu_group, []).append((name, card(name).title))
    return list(groups.items())


def _choice(scenario: Scenario) -> dict[str, str]:
    """A preset's key if the scenario is just that preset; else only a name for it."""
    name = words.scenario_name(scenario)
    return {
        "key": scenario.preset if name == shipped_preset(scenario.model, scenario.preset).name else "",
        "name": name,
    }
