"""Settings for all tests: seeded property tests, and what may be skipped where."""

import gc
import os
import signal

import pytest
from hypothesis import HealthCheck, settings

from tests.support import DATA, sweep

settings.register_profile(
    "seeded",
    max_examples=sweep(100),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# With so many modules and tests in memory, Python's usual collections take a good part of the time.
gc.set_threshold(100_000, 50, 100)


def pytest_collection_finish():
    gc.freeze()


def pytest_runtest_setup(item):
    if item.get_closest_marker("shared") and not DATA.is_dir():
        pytest.skip("needs the public data in ../shared/data")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"a test may not skip in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heard():
    """A job in the background starts with SIGINT ignored, and would pass that on to its children."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
