"""The worked example of docs/add-a-model.md, run as printed in a copy of the project."""

import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "add-a-model.md").read_text("utf-8")
FILES = dict(re.findall(r"^### `(\S+)`\n\n```\w+\n(.*?)^```", PAGE, re.MULTILINE | re.DOTALL))
COMMANDS = {words[1]: words[1:] for words in map(shlex.split, re.findall(r"^gaplab .*", PAGE, re.MULTILINE))}

DRAW = """
import json
import numpy as np
import engine
from dashboard.charts.scales import fit
from dashboard.export.picture import bare_svg
from dashboard.views.spec import load_view

view, result = load_view("becker"), engine.solve("becker")
drawings = {key: chart.draw(result) for key, chart in view.charts.items()}
print(json.dumps({
    "engine": engine.__file__,
    "sentence": view.sentence(result, result),
    "figures": [result.statistics[name] for name in view.figures],
    "ends": {key: [np.asarray(one.y)[-1] for one in drawings[key].series] for key in view.key_charts},
    "pictures": [bare_svg(drawing, fit(drawing), (5, 3)).decode() for drawing in drawings.values()],
}))
"""
LEDGER = "from engine.analysis.replicate import ledger; print(*(entry.status for entry in ledger('becker')))"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    copy = tmp_path_factory.mktemp("project")
    for folder in ("engine", "dashboard", "presets", "assets"):
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for path, text in FILES.items():
        (copy / path).parent.mkdir(exist_ok=True)
        (copy / path).write_text(text, "utf-8")
    return copy


def python(project, *arguments):
    env = os.environ | {"PYTHONPATH": str(project), "PYTHONUTF8": "1"}
    done = subprocess.run([sys.executable, *arguments], cwd=project, env=env, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_example_only_adds_files():
    assert len(FILES) == 5
    assert not any((ROOT / path).exists() for path in FILES)


def test_it_solves_to_the_printed_figure(project):
    ratio = json.loads(python(project, "-m", "dashboard", *COMMANDS["solve"]))["statistics"]["earnings_ratio"]
    assert ratio == pytest.approx(1 / 1.25)
    assert f"The earnings ratio is {ratio:.2f}." in PAGE


def test_it_sweeps_to_the_printed_figures(project):
    rows = csv.DictReader(python(project, "-m", "dashboard", *COMMANDS["sweep"]).splitlines())
    ratios = [float(row["earnings_ratio"]) for row in rows]
    assert ratios == pytest.approx([1, 1 / 1.25, 1 / 1.5])
    assert "it is {:.2f}, {:.2f} and {:.2f}:".format(*ratios) in PAGE


def test_its_charts_draw(project):
    drawn = json.loads(python(project, "-c", DRAW))
    assert Path(drawn["engine"]).is_relative_to(project)
    assert drawn["sentence"] == "Women earn 80 cents per dollar men earn."
    assert drawn["figures"] == pytest.approx([0.8, 0.25, 0.4])
    assert drawn["ends"] == {"employers": pytest.approx([1, 0.25])}
    assert "Last to hire a woman" in drawn["pictures"][0]


def test_a_view_still_loads_from_the_folder_that_an_earlier_guide_named(project, tmp_path):
    shutil.copytree(project, tmp_path, dirs_exist_ok=True)
    views = tmp_path / "dashboard" / "views"
    (views / "models").mkdir()
    (views / "becker.py").rename(views / "models" / "becker.py")
    assert json.loads(python(tmp_path, "-c", DRAW))["sentence"] == "Women earn 80 cents per dollar men earn."


def test_its_claim_is_reproduced(project):
    assert python(project, "-c", LEDGER).strip() == "reproduced"


def test_it_publishes_with_stored_results(project):
    python(project, "-m", "dashboard", "publish", "becker", "--out", "becker.html")
    assert "women earn 80 cents per dollar men earn." in (project / "becker.html").read_text("utf-8")
