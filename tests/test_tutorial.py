"""The tutorial's numbers are the model's, and the glossary and the notebooks' page match the product."""

import subprocess
import sys

import pytest

import engine
from engine.declarations import plain_symbol
from engine.scenarios.catalogue import load_model
from tests.test_docs import blocks, read


@pytest.mark.slow
def test_the_tutorial_quotes_the_models_numbers():
    text = " ".join(read("docs/tutorial.md").split())
    today, shared, law, both = (
        engine.solve("budget", policies=policies, **changes).statistics
        for policies in (None, "childcare")
        for changes in ({}, {"theta": 0.5})
    )
    cost = engine.compare("budget", policies="childcare").policies["childcare"].cost
    quotes = [
        *(f"earn {100 * world['earnings_ratio']:.0f} cents" for world in (today, shared)),
        *(f" {world['employment_mothers']:.1%}" for world in (today, shared, law, both)),
        f"would cost ${cost.before_response:.0f} billion",
        f"It costs ${cost.after_response:.0f} billion",
    ]
    assert [quote for quote in quotes if quote not in text] == []
    assert shared["pay_men"] < today["pay_men"]


def test_the_glossary_explains_the_first_sliders():
    model = load_model("budget")
    rows = [[cell.strip() for cell in line.split("|")] for line in read("docs/glossary.md").splitlines()]
    explained = {(row[1], row[3]) for row in rows if len(row) == 6}
    assert {(plain_symbol(model.declared[name]), model.declared[name].label) for name in model.headline} <= explained


@pytest.mark.slow
def test_the_notebooks_example_runs(tmp_path):
    subprocess.run([sys.executable, "-c", blocks("docs/notebooks.md", "python")[0]], cwd=tmp_path, check=True)
    assert (tmp_path / "hours.pdf").read_bytes().startswith(b"%PDF")
