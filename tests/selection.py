"""The markers by which the Makefile and CI choose what to run, and on which database."""

from pathlib import Path

import pytest

STACK = Path(__file__).with_name("stack")
MARKERS = {
    "slow": "left to `make test-slow`; so are the browser's tests and all of tests/stack",
    "each_database": "slow, but CI runs it on SQLite as well as on PostgreSQL",
    "browser": "drives Chromium (set by its fixtures)",
    "database": "uses the database that DATABASE_URL names (set by its fixtures)",
}


def pytest_configure(config):
    for name, meaning in MARKERS.items():
        config.addinivalue_line("markers", f"{name}: {meaning}")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        drives_browser = "chromium" in item.fixturenames
        if drives_browser:
            item.add_marker("browser")
        if drives_browser or item.path.is_relative_to(STACK) or item.get_closest_marker("each_database"):
            item.add_marker("slow")
        if "django_db_setup" in item.fixturenames or item.get_closest_marker("django_db"):
            item.add_marker("database")
