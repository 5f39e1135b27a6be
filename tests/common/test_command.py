"""The command line of `common`, and its file of resources."""

import json

import pytest

from logic_lgg import InputError
from logic_lgg.common.names import listed_in
from tests.support import EXAMPLES, run

FILMS = EXAMPLES / "films"


def test_resources_come_from_options_and_from_a_file(tmp_path):
    query, stats = tmp_path / "common.rq", tmp_path / "stats.json"
    inputs = [FILMS / "films.ttl", FILMS / "more.ttl", "--resources", FILMS / "three.txt"]
    done = run("common", *inputs, "-r", "dbr:La_Strada", "--matches", "-o", query, "--stats", stats)
    assert (done.returncode, done.stdout) == (0, "")
    assert query.read_text().endswith("}\n\n# matches: 1\n# <http://dbpedia.org/resource/Rio_Bravo>\n")
    expected = {"resources": 4, "depth": 2, "triples": 5, "minimal": True, "matches": 1}
    assert json.loads(stats.read_text()).items() >= expected.items()


def test_an_unknown_resource_exits_2():
    done = run("common", FILMS / "films.ttl", "-r", "dbr:Bicycle_Thieves", "-r", "dbr:The_Big_Sleep")
    assert (done.returncode, done.stdout) == (2, "")
    assert "did you mean <http://dbpedia.org/resource/The_Big_Sleep_(1946_film)>" in done.stderr


def test_a_file_of_resources(tmp_path):
    path = tmp_path / "list.tsv"
    path.write_bytes(b"\xef\xbb\xbf?x\r\n<http://e.org/a#b>  # first\r\n\r\n# none\r\nex:c\r\n")
    assert listed_in(str(path)) == ["<http://e.org/a#b>", "ex:c"]
    path.write_text("ex:a\nex:b ex:c\n")
    with pytest.raises(InputError, match=r"list\.tsv:2: expected one IRI"):
        listed_in(str(path))
