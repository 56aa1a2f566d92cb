"""What the frame shows, as data for assets/js/frame.js."""

from collections.abc import Mapping
from typing import Any

from dashboard.charts.geometry import round_step
from dashboard.session.workspace import Workspace
from dashboard.tabs.moment import Moment
from dashboard.views.shared import words
from dashboard.views.spec import load_view
from engine.declarations import Choice, Declaration, Quantity, show_value
from engine.scenarios.alternatives import alternatives_for
from engine.scenarios.catalogue import card, load_model, model_names, opening_model, preset_names
from engine.scenarios.files import shipped_preset
from engine.scenarios.policies import shipped_policies
from engine.scenarios.scenario import Scenario
from engine.scenarios.text_files import MAX_TOML_BYTES


def setup(model: str, tab_titles: Mapping[str, str]) -> dict[str, Any]:
    loaded = load_model(model)
    return {
        "model": model,
        "models": [(name, card(name).title) for name in dict.fromkeys([opening_model(), *model_names()])],
        "presets": [(name, shipped_preset(model, name).name) for name in preset_names(model)],
        "tabs": list(tab_titles.items()),
        "policies": [policy.name for policy in shipped_policies(model).values()],
        "caveat": card(model).caveat,
        "footnote": f"{words.NOT_A_FORECAST} After {'; '.join(card(model).sources)}.",
        "controls": [_control(declaration, name in loaded.headline) for name, declaration in loaded.declared.items()],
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
        "hints": _hints(scenario),
        "doses": scenario.doses,
        "preset": _choice(scenario),
        "baseline": _choice(baseline),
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


def headline(moment: Moment, intervals: Mapping[str, str] | None = None) -> dict[str, Any]:
    result, baseline = moment.result, moment.baseline_result
    figures = [
        figure | {"interval": (intervals or {}).get(figure["name"], "")} for figure in words.figures(result, baseline)
    ]
    return {
        "sentence": load_view(result.model).sentence(result, baseline),
        "whose": words.whose_pay(result, baseline),
        "figures": figures,
        "notes": result.notes,
        "bands": moment.band_label,
    }


def _hints(scenario: Scenario) -> dict[str, str]:
    declared, values = load_model(scenario.model).declared, scenario.in_force
    hints = {name: hint(values) for name, hint in load_view(scenario.model).hints.items()}
    moved = (name for dosed in scenario.policies for name in dosed.policy.moves)
    return hints | {name: f"Policies move it to {show_value(declared[name], values[name])}" for name in moved}


def _choice(scenario: Scenario) -> dict[str, str]:
    """A preset's key if the scenario is just that preset; else only a name for it."""
    name = words.scenario_name(scenario)
    return {
        "key": scenario.preset if name == shipped_preset(scenario.model, scenario.preset).name else "",
        "name": name,
    }


def _control(declaration: Declaration, is_headline: bool) -> dict[str, Any]:
    control = {
        "name": declaration.name,
        "label": declaration.label,
        "symbol": declaration.symbol,
        "meaning": declaration.doc,
        "group": "" if is_headline else declaration.group,
    }
    if isinstance(declaration, Quantity):
        low, high = declaration.softbounds
        step = 1 if declaration.whole else round_step((high - low) / 80)
        return control | {"kind": "slider", "low": low, "high": high, "step": step, "log": declaration.log}
    if isinstance(declaration, Choice):
        return control | {"kind": "choice", "options": list(declaration.options.items())}
    return control | {"kind": "switch"}
