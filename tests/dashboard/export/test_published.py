"""What goes into a published file, and the command that writes it. tests/browser/ opens the files."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

import engine
from dashboard.charts.spec import Axis, Chart, Curves, Series
from dashboard.cli import main
from dashboard.export import published
from dashboard.export.published import live, site
from dashboard.export.published.contents import contents_of
from dashboard.export.published.formulas import UntraceableError, trace
from dashboard.export.published.packing import pack
from dashboard.views.spec import load_view
from engine.parallel.executor import no_progress
from engine.scenarios.catalogue import load_model
from engine.scenarios.files import shipped_preset
from engine.scenarios.solving import experiment

HOURS = shipped_preset("hours")


def gap(result):
    return result.arrays["gap_by_skill"].values


def reads_an_array(result, _):
    return f"{gap(result)[0]}"


def takes_a_remainder(values):
    return f"{values['gamma'] % 1}"


def scene_of(numbers):
    chart = Chart("own", "", "", lambda result: Curves(Axis(""), Axis(""), range(10), [Series("", numbers(result))]))
    return live.live_solver(load_model("hours"), {"a": HOURS}, pytest.fail).scene([chart], [("a", "a")])


def test_a_chart_that_selects_gets_a_slot_for_each_number():
    (series,) = scene_of(lambda result: gap(result)[::-1])["live"]["a"]["a"]["alone"]["own"]["drawing"]["series"]
    slots = [number["$"] for number in series["y"]]
    assert slots == list(range(slots[0], slots[0] - 10, -1))


@pytest.mark.parametrize(
    "numbers",
    [
        lambda result: 100 * gap(result),
        lambda result: np.abs(gap(result)),
        lambda result: np.minimum(gap(result), 50),
        lambda result: np.nan_to_num(gap(result)),
        lambda result: np.sort(gap(result)),
        lambda result: np.full(10, result.parameters["gamma"]),
        lambda result: experiment(result, "incomes")["income_by_skill"].values[0],
    ],
)
def test_a_chart_that_computes_is_never_drawn_live(numbers):
    assert scene_of(numbers) is None


@pytest.mark.parametrize("function", [math.log, int, lambda x: x % 2, lambda x: {1: "one"}[x], lambda x: f"{x:>8}"])
def test_what_a_formula_cannot_do_is_refused(function):
    with pytest.raises(UntraceableError):
        trace(lambda run: function(run.table("values", ["x"]).x))


def test_a_sentence_that_cannot_be_traced_gives_way_to_the_main_statistic(monkeypatch):
    view = replace(load_view("hours"), sentence=reads_an_array)
    monkeypatch.setattr(live, "load_view", lambda _: view)
    sentence = scene_of(gap)["live"]["a"]["a"]["sentence"]
    assert "': Earnings ratio is ', ('format', ('read', 'outcome', 'earnings_ratio'), '.3f')" in repr(sentence)


@pytest.mark.parametrize(
    ("changes", "dropped"),
    [
        ({}, []),
        ({"sentence": reads_an_array}, ["the headline sentence"]),
        ({"hints": {"gamma": takes_a_remainder, "psi": lambda _: "Fine."}}, ["the hint under the slider for gamma"]),
        ({"tabs": [replace(load_view("hours").tabs[0], note=takes_a_remainder)]}, ["the note under the charts"]),
    ],
    ids=["nothing", "sentence", "hint", "note"],
)
def test_the_command_warns_once_of_each_dropped_text_and_still_writes(tmp_path, monkeypatch, capsys, changes, dropped):
    view = replace(load_view("hours"), **changes)
    monkeypatch.setattr(live, "load_view", lambda _: view)
    monkeypatch.setattr(published, "bare_svg", lambda *_: b"")
    assert main(["publish", "hours", "--out", str(tmp_path / "file.html")]) == 0
    assert re.findall("The file of hours leaves out (.*?), because", capsys.readouterr().err) == dropped
    assert (tmp_path / "file.html").exists()


def test_words_that_are_stored_are_not_reported_as_dropped(monkeypatch):
    view, warnings = replace(load_view("hours"), hints={"gamma": takes_a_remainder}), []
    monkeypatch.setattr(live, "load_view", lambda _: view)
    monkeypatch.setattr(live.Live, "scene", lambda *_: None)
    contents_of(HOURS, HOURS, None, (), 0, no_progress, warnings.append)
    assert warnings == ["The file will hold stored results of hours, because a chart computes its own numbers."]


def test_a_stale_module_gives_way_to_stored_results_that_fit_the_room(monkeypatch):
    warnings = []
    monkeypatch.setattr(live, "current_module", lambda _: None)
    found = contents_of(HOURS, HOURS, None, (), 100_000, no_progress, warnings.append)
    assert found["kernel"] is None
    assert "engine.browser.build" in warnings[0]
    assert len(pack(found)) <= 100_000
    lines = found["overview"]["stored"]["2015"]["lines"]
    assert "sigma_hours" not in lines  # the headline sliders come first
    for gamma, frame in lines["gamma"]:
        drawn = frame["cards"]["gap_by_skill"]["drawing"]["series"][-1]["y"]
        assert drawn == pytest.approx(gap(engine.solve("hours", gamma=gamma)), rel=1e-8)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "Give a MODEL and --out"),
        ("hours", "Give a MODEL and --out"),
        ("hours --site site", "does not go with a MODEL"),
        ("--site site --set gamma=1", "does not go with --set"),
        ("--site taken/site", "Cannot make the folder"),
        ("hours --out none/a.html", "does not exist"),
        ("hours --out a.html --set gamma=99", "gamma must be between"),
        ("hours --out a.html --lesson greedy-job", "Did you mean 'greedy-jobs'"),
        ("hours --out a.html --lesson none.toml", "none.toml"),
        ("hours --out a.html --lesson more-graduates", "is for the workforce model"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(tmp_path, monkeypatch, capsys, words, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").touch()
    assert main(["publish", *words.split()]) == 2
    assert cause in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


@pytest.mark.slow
def test_a_site_links_each_file_from_its_index_and_back(tmp_path, monkeypatch):
    monkeypatch.setattr(site, "model_names", lambda: ["hours", "workforce"])
    monkeypatch.setattr(site, "shipped_titles", lambda: ["more-graduates"])
    monkeypatch.setattr(published, "bare_svg", lambda *_: b"")
    folder = tmp_path / "new" / "site"
    assert main(["publish", "--site", str(folder)]) == 0
    linked = re.findall(r'<a href="([^"]+)"', (folder / "index.html").read_text("utf-8"))
    assert linked == ["hours.html", "workforce.html", "lesson-more-graduates.html"]
    assert {path.name for path in folder.iterdir()} == {"index.html", *linked}
    for name in linked:
        text = (folder / name).read_text("utf-8")
        assert '<a href="index.html">' in text
        assert "Bokeh Contributors" in text
        assert "Rich Felker" in text
