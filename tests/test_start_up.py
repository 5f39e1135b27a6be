"""An everyday run loads none of the libraries that take longer to load than it takes."""

import subprocess
import sys

import pytest

from tests.support import EXAMPLES, run

QUERIES = [*sorted((EXAMPLES / "queries").glob("*.rq")), "--ontology", EXAMPLES / "queries/ontology.ttl"]


@pytest.mark.heavy
def test_an_lgg_of_queries():
    command = [sys.executable, "-X", "importtime", "-m", "logic_lgg", "lgg", *QUERIES]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"duckdb", "lark", "numpy", "pydantic", "pyDatalog", "rdflib", "rich"}


@pytest.mark.parametrize(("seconds", "status"), [("1.5", 0), ("soon", 2)])
def test_other_values_are_still_converted(seconds, status):
    assert run("lgg", *QUERIES, "--timeout", seconds).returncode == status
