import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import dashboard.commands  # noqa: F401  (before NumPy loads, so that fits run on one thread as the command's do)
from tests.fixed_draws import ignore_constants_of_loaded_modules

# Whatever the disk cache holds, tests and the processes that they start run numba's kernels, unless they undo this.
os.environ["GAPLAB_NO_WASM"] = "1"

# Seeded, and without deadlines: the first example compiles the kernels.
settings.register_profile(
    "gaplab", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("gaplab")
ignore_constants_of_loaded_modules()


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def shared_data():
    """The path of a public data set kept beside the checkout. Without it the test skips, or fails in CI."""

    def find(name):
        path = Path(__file__).parents[2] / "shared" / "data" / name
        if not path.exists():
            _go_without(f"the data set {name} is not beside this checkout", "GAPLAB_REQUIRE_DATA")
        return path

    return find


@pytest.fixture(scope="session")
def require():
    """Skips a test for want of a program, unless .ci/run has installed them all and so forbids it."""

    def check(found, reason):
        if not found:
            _go_without(reason, "GAPLAB_REQUIRE_TOOLS")
        return found

    return check


def _go_without(reason, forbidden_by):
    (pytest.fail if os.environ.get(forbidden_by) else pytest.skip)(reason)
