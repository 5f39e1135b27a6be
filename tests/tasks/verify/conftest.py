"""Helpers for trying claims in process."""

import shutil

import pytest

from tests.support import ROOT


@pytest.fixture(autouse=True)
def _short_cross_check(monkeypatch):
    """Every run compares the evaluators, which would take most of the time of these tests."""
    monkeypatch.setattr("logic_lgg.tasks.verify.task._FEW_CASES", 1)


@pytest.fixture
def claim(tmp_path):
    """Writes a claim file and gives its path."""

    def write(text):
        (tmp_path / "mine.lp").write_text(text)
        return tmp_path / "mine.lp"

    return write


@pytest.fixture
def edited(tmp_path):
    """Gives a --rules-dir in which some text of one shipped program is replaced."""

    def edit(name, old, new):
        target = tmp_path / "rules" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / "rules" / name, target)
        assert old in target.read_text()
        target.write_text(target.read_text().replace(old, new))
        return tmp_path / "rules"

    return edit
