import logging

import pytest

from logic_lgg.programs import RuleLibrary


@pytest.fixture
def write(tmp_path):
    """Write a rule file in which the prefix `ex` is declared on the last line."""

    def write(text, name="my.lp"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'{text}\n\nprefix("ex", "http://example.org/").\n', encoding="utf-8")
        return path

    return write


@pytest.fixture
def load(write):
    return lambda text, *sets, **options: RuleLibrary().entailment([*sets, write(text)], **options)


@pytest.fixture
def warnings(caplog):
    caplog.set_level(logging.WARNING, logger="logic_lgg")
    return lambda: caplog.messages
