"""A browser's solves, words and cards against the engine's, at many settings."""

import base64
import json
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

import engine
from dashboard.charts.wire import card_json
from dashboard.export.published.bundle import bundle
from dashboard.export.published.contents import contents_of
from dashboard.export.published.packing import pack
from dashboard.views.shared import controls
from dashboard.views.shared.cards import card_of
from dashboard.views.shared.headline import headline as framed_headline
from dashboard.views.spec import load_view
from engine.browser.modules import compiled_models
from engine.parallel.executor import no_progress
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.observed import observed_result
from engine.scenarios.policies import shipped_policies
from engine.scenarios.solving import solve_scenario
from tests.module_points import AGREEMENT, pick, solves_of

LOAD = f"""const contents = await {bundle("published/packing.js")}.unpack(packed)
  const run = await {bundle("published/kernel.js")}.loadKernel(contents.kernel)"""
SOLVE = f"""async ([packed, points]) => {{
  {LOAD}
  const encoded = (flat) => btoa(Array.from(new Uint8Array(flat.buffer), (byte) => String.fromCharCode(byte)).join(""))
  return JSON.parse(points).map(([values, size]) => encoded(run(values, size)))
}}"""
DRAW = f"""async ([packed, points]) => {{
  {LOAD}
  const {{liveScene, makeSolver}} = {bundle("published/live.js")}
  const scene = liveScene(contents, contents.overview.live, makeSolver(contents, run))
  return JSON.stringify(JSON.parse(points).map(([start, baseline, changes]) => {{
    try {{
      return scene.frame(scene.edit({{...contents.starts[start], start, baseline}}, changes))
    }} catch (error) {{
      return {{refusal: error.message}}
    }}
  }}))
}}"""


@pytest.fixture(scope="module")
def blank(browser):
    page = browser.new_page()
    yield page
    page.close()


@pytest.fixture(scope="module", params=compiled_models())
def packed(request):
    preset = shipped_preset(request.param)
    found = contents_of(preset, preset, None, (), 10**6, no_progress, pytest.fail)
    return load_model(request.param), found["kernel"]["fixed"], pack(found)


def test_the_module_agrees_with_the_engine(blank, packed):
    model, _, text = packed
    solves = list(solves_of(model))
    assert len(solves) >= 2 ** len(model.headline) + 50
    answers = blank.evaluate(SOLVE, [text, json.dumps([(result.parameters, size) for result, size, _ in solves])])
    for (result, _, places), answer in zip(solves, answers, strict=True):
        flat = np.frombuffer(base64.b64decode(answer))
        assert places["converged"].of(flat) == 1
        for name, expected in (*result.statistics.items(), *result.arrays.items()):
            ours = places[name].of(flat)
            assert_allclose(ours, np.array(expected, dtype=float), AGREEMENT, AGREEMENT, err_msg=name)


def expected_frame(start, baseline, changes):
    policies = shipped_policies(start.model)
    doses = [policies[name[7:]].at(dose) for name, dose in changes.items() if name.startswith("policy.")]
    try:
        scenario = start.changed({name: value for name, value in changes.items() if "." not in name}).with_policies(
            doses
        )
        results = solve_scenario(scenario), solve_scenario(baseline)
    except engine.InputError as error:
        return {"refusal": str(error)}
    overview = load_view(start.model).tabs[0]
    headline = framed_headline(scenario, baseline, *results)
    return {
        "hints": controls.hints(scenario),
        "note": overview.note(scenario.values) if overview.note else "",
        "headline": headline
        | {
            "notes": [" ".join(headline["notes"])],
            "figures": [
                {key: part for key, part in figure.items() if key != "before"} for figure in headline["figures"]
            ],
        },
        "cards": {
            chart.key: card_json(card_of(chart, *results, observed_result(scenario))) for chart in overview.charts
        },
    }


def leaves(value, path=()):
    if not isinstance(value, dict | list | tuple):
        return {path: value}
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, part in parts for place, leaf in leaves(part, (*path, key)).items()}


REFUSED = {
    "budget": [{f"women_{rank}": 0 for rank in range(1, 6)}],
    "economy": [{f"women_{rank}": 0 for rank in range(1, 6)}],
    "workforce": [{"young_share": 0.9, "senior_share": 0.2}],
}


def test_every_word_and_drawn_number_is_the_served_pages(blank, packed):
    model, fixed, text = packed
    random, presets, first = np.random.default_rng(1), engine.preset_names(model.name), model.headline[0]
    free = [name for name in model.declared if name not in fixed]
    points = [(start, baseline, {}) for start, baseline in product(presets, presets)]
    for names in [[first]] * 4 + [model.headline] * 8 + [free] * 8:
        changes = {name: pick(model.declared[name], random) for name in names}
        doses = {f"policy.{key}": random.choice([0, 0.35, 1]) for key in shipped_policies(model.name)}
        points.append((*map(str, random.choice(presets, 2)), changes | (doses if len(names) > 1 else {})))
    refused = [{first: "many"}, {first: 1e6}, *REFUSED.get(model.name, [])]
    points += [(presets[0], presets[0], changes) for changes in refused]
    frames = json.loads(blank.evaluate(DRAW, [text, json.dumps(points)]))
    assert all("refusal" in frame for frame in frames[-len(refused) :])
    for (start, baseline, changes), frame in zip(points, frames, strict=True):
        expected = expected_frame(shipped_preset(model.name, start), shipped_preset(model.name, baseline), changes)
        assert leaves(frame) == {
            path: pytest.approx(leaf, rel=AGREEMENT, abs=AGREEMENT) if isinstance(leaf, float) else leaf
            for path, leaf in leaves(expected).items()
        }


def test_numbers_are_written_as_python_writes_them(blank):
    halves = (0.0, 0.125, 0.375, 2.5, 62.5, 1.005, 1.0625, 0.65365, 1234.5)
    cases = [*product(halves, (".2f", ",.0f", ".0%", ".1%", ".4g", ".1e")), (3.14e-207, ".1e")]
    written = blank.evaluate(
        f"cases => cases.map((given) => {bundle('published/formulas.js')}.format(...given))", cases
    )
    assert written == [format(*case) for case in cases]
