"""Files from short texts."""

import pytest

PROLOGUES = {
    ".ttl": "@prefix : <http://e/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
    "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . "
    "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n",
    ".rq": "PREFIX : <http://e/>\n",
    ".lp": 'prefix("", "http://e/").\n',
}


@pytest.fixture
def file(tmp_path, monkeypatch):
    """`file("a.ttl", ":a :p :b .")` writes a file in the current folder, and gives its name."""
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        path = tmp_path / name
        path.write_text(PROLOGUES[path.suffix] + text, encoding="utf-8")
        return name

    return write
