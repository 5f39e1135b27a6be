"""The command line of `common`, and its file of resources."""

import json

import pytest

from logic_lgg import InputError, Reasoner
from logic_lgg.formats.reading.names import listed_in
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


def test_a_table_format_asks_for_the_matches():
    films = ["-r", "dbr:Bicycle_Thieves", "-r", "dbr:The_Hawks_and_the_Sparrows"]
    options = ["--format", "TSV", "--memory-limit", "1GB"]
    done = run("common", FILMS / "films.ttl", FILMS / "more.ttl", *films, *options)
    assert (done.returncode, done.stdout) == (0, "?x\n<http://dbpedia.org/resource/La_Strada>\n")


@pytest.mark.parametrize("mark", ["\u200c", "\u00a0", "\u00ad", "\u2028"])
def test_an_iri_may_hold_marks_that_do_not_print(mark, tmp_path):
    iris = [f"urn:x:a{mark}b", f"urn:x:c{mark}"]
    (tmp_path / "g.nt").write_text("".join(f'<{iri}> <urn:x:p> "v" .\n' for iri in iris), encoding="utf-8")
    (tmp_path / "list").write_text("\n".join(iris), encoding="utf-8")
    assert len(Reasoner().common(tmp_path / "g.nt", resources=listed_in(str(tmp_path / "list")))) == 1


def test_a_file_of_resources(tmp_path):
    path = tmp_path / "list.tsv"
    path.write_bytes(b"\xef\xbb\xbf?x\r\n<http://e.org/a#b>  # first\r\n\r\n# none\r\nex:c\r\n")
    assert listed_in(str(path)) == ["<http://e.org/a#b>", "ex:c"]
    path.write_text("ex:a\nex:b ex:c\n")
    with pytest.raises(InputError, match=r"list\.tsv:2: expected one IRI"):
        listed_in(str(path))
