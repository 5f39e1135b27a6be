import logging

import pytest


@pytest.fixture
def save(tmp_path):
    def save(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def told(caplog):
    """The notes and warnings so far, as one text."""
    logger = logging.getLogger("logic_lgg")
    logger.addHandler(caplog.handler)
    caplog.set_level(logging.INFO, logger.name)
    yield lambda: "\n".join(dict.fromkeys(caplog.messages))
    logger.removeHandler(caplog.handler)
