"""A kernel's disk cache: reused when sound, and never fatal when not."""

import os
import subprocess
import sys

import pytest

from tests.driving import ROOT

CALLEE = "from engine.kernels.compiler import kernel\n\n@kernel\ndef double(x):\n    return 2 * x\n"
CALLER = """import logging
from callee import double
from engine.kernels.compiler import kernel

@kernel
def answer(x):
    return double(x) + 2

logging.basicConfig(level=logging.INFO)
print(answer(20))
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "callee.py").write_text(CALLEE)
    (tmp_path / "caller.py").write_text(CALLER)

    def run_caller(**variables):
        env = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
        env |= {"PYTHONPATH": str(ROOT), "PYTHONDONTWRITEBYTECODE": "1"} | variables
        done = subprocess.run([sys.executable, tmp_path / "caller.py"], env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return int(done.stdout), done.stderr

    return run_caller


def test_it_says_when_it_compiles_and_does_so_once(run):
    answer, said = run()
    assert (answer, said.count("Compiling the solver for the first time")) == (42, 1)
    assert run() == (42, "")


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", [lambda data: data[:30], lambda data: b"junk"], ids=["cut", "junk"])
def test_a_corrupt_cache_is_rebuilt(run, tmp_path, pattern, damage):
    run()
    files = list(tmp_path.rglob(pattern))
    for path in files:
        path.write_bytes(damage(path.read_bytes()))
    answer, said = run()
    assert (len(files), answer, "Compiling" in said) == (2, 42, True)
    assert run() == (42, "")


def test_a_changed_callee_is_not_served_from_its_callers_cache(run, tmp_path):
    run()
    (tmp_path / "callee.py").write_text(CALLEE.replace("2 * x", "3 * x"))
    assert run()[0] == 62


@pytest.mark.skipif(sys.platform != "linux", reason="other systems keep their caches elsewhere")
def test_with_nowhere_to_write_it_compiles_each_time_and_says_how_to_avoid_that(run, tmp_path):
    # A file where each folder would go blocks even root.
    (tmp_path / "__pycache__").touch()
    blocked = str(tmp_path / "__pycache__" / "below")
    answer, said = run(NUMBA_CACHE_DIR=blocked, XDG_CACHE_HOME=blocked, HOME=blocked)
    assert answer == 42
    assert "Set NUMBA_CACHE_DIR" in said
