"""Which engine is chosen, what its results can do, and the limits."""

import gc
import gzip
import logging
import subprocess
import sys

import pytest
from rdflib import Graph

from logic_lgg import Reasoner, parse_query
from logic_lgg.errors import InputError, LggError, LimitError
from tests.engines.support import IN_SQL, PREFIXES, both, chain, form, graph


def people(prefix, number):
    """Many nodes that only this graph has, and that are alike."""
    facts = (f":{prefix}{n} a :C{n % 2} ; :p0 :n{n % 3} ; :{prefix} {n} ." for n in range(number))
    return PREFIXES + "\n".join(facts)


def test_auto_goes_by_size(write, monkeypatch):
    monkeypatch.setattr("logic_lgg.stores.choice.LARGE", 100)
    small, large = write("small.nt", chain(10)), write("large.nt", chain(1000))
    assert [Reasoner().saturate(path).stats["engine"] for path in (small, large)] == ["clingo", "duckdb"]
    assert Reasoner(engine="clingo").saturate(large).stats["engine"] == "clingo"


def test_a_query_stays_on_clingo_with_a_note(duckdb, write, caplog):
    with caplog.at_level(logging.INFO):
        result = Reasoner(**duckdb).saturate(write("q.rq", "SELECT ?x { ?x a <urn:x:C> }"))
    assert (result.stats["engine"], len(result)) == ("clingo", 1)
    assert "clingo does this instead of duckdb" in caplog.text


def test_importing_the_package_starts_no_engine():
    check = (
        "import sys, logic_lgg.reasoner; print({'duckdb', 'numpy', 'psycopg', 'pyspark'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", check], text=True) == "set()\n"


def test_a_streamed_result_is_a_result(duckdb, write, tmp_path, streamed, monkeypatch):
    monkeypatch.setattr("logic_lgg.engines.sql.duck.writing._BATCH_ROWS", 50)
    files = [write(f"{n}.nt", graph(n, facts=20)) for n in range(2)]
    result, expected = (reasoner.lgg(*files) for reasoner in both(duckdb, prune="none"))
    assert form(result) == form(expected)
    assert len(result.graph) == len(result) > 100
    for ours, theirs in {"turtle": "turtle", "rdfxml": "xml", "jsonld": "json-ld"}.items():
        assert len(Graph().parse(data=result.serialize(ours), format=theirs)) == len(result)
    result.write(tmp_path / "cover.nt.gz")
    assert gzip.decompress((tmp_path / "cover.nt.gz").read_bytes()).decode() == result.serialize()


def test_the_bytes_do_not_depend_on_how_the_work_was_divided(duckdb, write, streamed, monkeypatch):
    data = write("data.nt", graph(0, facts=60))
    whole = Reasoner(**duckdb).saturate(data).serialize()
    monkeypatch.setattr("logic_lgg.engines.sql.blocks.BLOCK_BYTES", 500)
    assert Reasoner(**duckdb).saturate(data).serialize() == whole


def test_scratch_files_go_with_the_result(duckdb, write, tmp_path, streamed, monkeypatch):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    result = Reasoner(**duckdb).saturate(write("data.nt", chain(5)))
    assert list(scratch.iterdir())
    del result
    with pytest.raises(InputError):
        Reasoner(**duckdb).saturate(write("bad.nt", chain(5) + "<urn:x:a> ."))
    gc.collect()
    assert not list(scratch.iterdir())


def test_a_database_that_does_not_open_leaves_no_folder(duckdb, write, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("logic_lgg.engines.sql.duck.database._OWN_SHARE", 1e30)
    with pytest.raises(LggError, match=r"DuckDB (failed|ran out)"):  # DuckDB 1.4 takes the size for 0
        Reasoner(**IN_SQL, **duckdb).saturate(write("a.nt", chain(1)))
    assert [path.name for path in tmp_path.iterdir()] == ["a.nt"]


def test_answers_have_the_prefixes_of_the_data_the_ontology_and_the_query(duckdb, write):
    ontology = write("o.ttl", PREFIXES + "@prefix z: <http://z.example/> . :p0 rdfs:range z:C .")
    data = write("a.ttl", "@prefix d: <http://d.example/> . d:a <urn:x:p0> d:b, <http://q.example/c> .")
    query = parse_query("PREFIX q: <http://q.example/> SELECT * { ?x a ?y }")
    found, expected = (
        reasoner.answer(query, data).serialize("text")
        for reasoner in both(duckdb | IN_SQL, ontology=ontology)
    )
    assert found == expected
    assert all(name in found for name in ("z:C", "d:b", "q:c"))


def test_a_cover_is_counted_and_refused_without_being_built(engine, write):
    left, right = write("left.nt", chain(50_000)), write("right.nt", chain(50_001, 7))
    with pytest.raises(LimitError, match=r"2,500,050,000 triples.*<urn:x:p0> \(2,500,050,000\)"):
        Reasoner("simple", prune="none", **engine).lgg(left, right)


@pytest.mark.heavy
def test_graphs_with_nothing_in_common(duckdb, write, streamed):
    files = write("a.nt", chain(2)), write("b.ttl", PREFIXES + ":a :other :b ."), write("empty.nt", "")
    for prune in ("none", "full"):
        assert Reasoner(prune=prune, **duckdb).lgg(*files[:2]).serialize("ntriples") == ""
        assert len(Reasoner(prune=prune, **duckdb).lgg(*files)) == 0
    assert Reasoner(**duckdb).size(*files[1:]) == 0


@pytest.mark.heavy
def test_reducing_keeps_the_lgg(engine, write, streamed):
    sql, clingo = both(engine, prune="core")
    for seed in range(4 if engine["engine"] == "duckdb" else 1):
        files = [write(f"{n}.ttl", people("ab"[n], 30) + "\n" + graph(seed * 2 + n)) for n in range(2)]
        found = sql.lgg(*files)
        assert form(found) == form(clingo.lgg(*files))
        assert "reduced to" in found.status


def test_what_cannot_be_pruned_in_memory_is_refused(duckdb, write, monkeypatch, streamed):
    monkeypatch.setattr("logic_lgg.stores.database.inputs._TRIPLE_BYTES", 10_000_000)
    reasoner = Reasoner(memory_limit="500MB", **duckdb)
    assert reasoner.lgg(*(write(f"{name}.ttl", people(name, 300)) for name in "ab")).minimal
    with pytest.raises(
        LimitError, match=r"the 200 triples .* 2.0 GB, but --memory-limit is 0.5 GB.*--prune none"
    ):
        reasoner.lgg(write("a.nt", chain(100)), write("b.nt", chain(100)))


def test_advice_names_no_option_that_was_given_or_cannot_help(duckdb, write, monkeypatch):
    monkeypatch.setattr("logic_lgg.stores.database.inputs._TRIPLE_BYTES", 10_000_000)
    reasoner = Reasoner("simple", memory_limit="500MB", **duckdb)
    inputs = write("a.nt", chain(100)), write("b.nt", chain(100))
    for refused in (
        lambda: reasoner.lgg(*inputs, top=3, prune="none"),
        lambda: reasoner.diff(*inputs),
        lambda: Reasoner("simple").lgg(*inputs, prune="none", max_triples=5),
    ):
        with pytest.raises(LimitError, match="summaries") as error:
            refused()
        assert "--prune none" not in str(error.value) and "--rules simple" not in str(error.value)


@pytest.mark.parametrize("limit", ["lots", "12", "1GB; DROP", "5MB", "99999999999999TB", "9" * 400 + "GB"])
def test_a_bad_memory_limit(limit, write):
    with pytest.raises(InputError, match="--memory-limit"):
        Reasoner(memory_limit=limit).saturate(write("a.nt", chain(1)))


def test_independent_parts_of_a_query_are_counted_apart(duckdb, write):
    query = parse_query("SELECT ?a ?b ?c { ?a ?p [] . ?b ?q [] . ?c ?r [] . [] ?s [] }")
    assert Reasoner(**IN_SQL, **duckdb).answer(query, write("a.nt", chain(5000)), count=True) == 5000**3


def test_a_query_keeps_to_the_timeout(engine, write):
    data = write(
        "a.nt", "".join(f"<urn:x:n{a}> <urn:x:p> <urn:x:n{b}> .\n" for a in range(120) for b in range(120))
    )
    query = parse_query("SELECT * { ?a <urn:x:p> ?b . ?b <urn:x:p> ?c . ?c <urn:x:p> ?d . ?d <urn:x:p> ?e }")
    with pytest.raises(LimitError, match="--timeout"):
        Reasoner("simple", timeout=0.2, **IN_SQL, **engine).answer(query, data)


@pytest.mark.parametrize("options", [{}, {"engine": "clingo"}, {"engine": "duckdb"}])
def test_a_table_needs_postgres(options):
    with pytest.raises(InputError, match=r"table:t: .*--engine postgres"):
        Reasoner(**options).saturate("table:t")
