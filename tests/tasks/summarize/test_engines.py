"""Every SQL engine writes the bytes that clingo does, from a fast path or from the compiled program."""

import logging

import pytest

from logic_lgg import Reasoner
from logic_lgg.errors import LimitError, RuleError
from logic_lgg.stores.database.quotients import partition
from logic_lgg.stores.quotients import kinds
from tests.engines.support import both, cases, chain
from tests.support import sampled, sweep
from tests.tasks.summarize.support import KINDS, SAMPLES, generated, ntriples, output, parsed

OWN = """
prefix("x", "urn:x:").
link(A, B) :- data_triple(A, "x:p0", B).
key(N, lonely) :- data_node(N), not data_triple(N, _, _).
key(N, 2) :- data_node(N), is_literal(N).
key(N, C) :- triple(N, "rdf:type", C).
link(2, lonely) :- triple(_, "x:p3", _).
step(N, P, M) :- data_triple(N, P, M), P != "x:p0", is_iri(M).
step(N, back, via(P)) :- data_triple(_, P, N), P = "x:p2".
"""


def tangle(seed, parts=4):
    """Several generated graphs with their own nodes and properties, so that one run covers them all."""
    return "".join(
        ntriples(generated(parts * seed + n)).replace("urn:x:", f"urn:x{n or ''}:").replace("_:", f"_:g{n}")
        for n in range(parts)
    )


def agree(reasoners, *data, **options):
    stored, in_memory = (reasoner.summarize(*data, **options) for reasoner in reasoners)
    assert (stored.stats["engine"], in_memory.stats["engine"]) == (reasoners[0]._settings.engine, "clingo")
    assert (stored.status, stored.stats["shortcut"]) == (in_memory.status, in_memory.stats["shortcut"])
    assert output(stored) == output(in_memory)
    return stored


@pytest.mark.parametrize(
    ("engine", "kind"),
    [
        *sampled((("duckdb", kind) for kind in KINDS), every=3),
        *(pytest.param("postgres", kind, marks=pytest.mark.heavy) for kind in KINDS),
        *(pytest.param("spark", kind, marks=pytest.mark.heavy) for kind in ("typed-strong", "fw")),
    ],
    indirect=["engine"],
)
@pytest.mark.heavy
def test_the_fast_path_and_the_compiled_program(engine, kind, write, monkeypatch):
    reasoners = both(engine, "simple")
    for seed in cases(engine, 2):
        data = write("g.nt", tangle(seed + 2 * KINDS.index(kind)))
        depth = 1 if seed and kind[-2:] in ("fw", "bw", "fb") else None
        fast = agree(reasoners, data, kind=kind, depth=depth, counts=True)
    monkeypatch.setattr(kinds, "_standard", lambda *_: None)
    assert output(reasoners[0].summarize(data, kind=kind, depth=depth, counts=True)) == output(fast)


@pytest.mark.parametrize("kind", ["weak", "strong"])
def test_the_shortcut(kind, engine, write):
    text = 'p sp r. q sp r. r range C. C sc D. x p y. z q _:w. _:w s "v". u s y. u a E'
    assert agree(both(engine), write("g.nt", ntriples(parsed(text))), kind=kind).stats["shortcut"]


@pytest.mark.parametrize("kind", ["weak", "strong"])
@pytest.mark.heavy
def test_the_shortcut_on_generated_graphs(kind, duckdb, write, monkeypatch):
    files = [write(f"{seed}.nt", tangle(seed, parts=2)) for seed in range(12)]
    summaries = {file: agree(both(duckdb), file, kind=kind) for file in files}
    short = [file for file in files if summaries[file].stats["shortcut"]]
    assert len(files) / 2 < len(short) < len(files), "both sides of the condition must occur"
    monkeypatch.setattr("logic_lgg.stores.database.quotients.quotients.MOST_SATURATED", 0)
    direct = Reasoner(**duckdb).summarize(short[0], kind=kind)
    assert (direct.stats["shortcut"], output(direct)) == (False, output(summaries[short[0]]))


@pytest.mark.parametrize(
    "text", ["p sp a. x p y. x p z", "sc sp p. C sc D. x p y", "x p a. x p y. p domain C"]
)
def test_graphs_that_admit_no_shortcut(text, duckdb, write):
    assert not agree(both(duckdb), write("g.nt", ntriples(parsed(text)))).stats["shortcut"]


def test_an_ontology_and_two_files_with_the_same_blank_labels(engine, write):
    ontology = write("o.nt", ntriples(parsed("p0 range C. n1 a Level. p1 sp p2")))
    data = [
        write(f"{seed}.nt", ntriples([*generated(seed), *parsed(f"_:a p0 n1. _:a own{seed} n2")]))
        for seed in (1, 2)
    ]
    agree(both(engine, ontology=ontology), *data, kind="typed-strong", counts=True)
    agree(both(engine, ontology=ontology), *data, kind=SAMPLES / "same-properties.lp")


def test_anonymous_nodes_give_the_same_mapping(duckdb, write):
    text = "".join(f"[] a [ <urn:x:p{n}> [] ] .\n" for n in range(12))
    agree(both(duckdb), write("g.ttl", text), kind="typed-weak")


def test_a_file_of_keys_links_and_steps(engine, write):
    for seed in cases(engine, sweep(4)):
        data = write("g.nt", ntriples(generated(seed, most=20)))
        agree(both(engine, "simple"), data, kind=write("own.lp", OWN), counts=True)


@pytest.mark.parametrize(
    "text", sampled(["", ntriples(parsed("C sc D")), ntriples(parsed("x a C. y a D"))], every=3)
)
def test_graphs_without_data_triples(text, duckdb, write):
    for kind in ("weak", "typed-fb", write("own.lp", OWN)):
        assert len(agree(both(duckdb), write("g.nt", text), kind=kind)) == text.count("\n")


def test_links_are_contracted_in_the_database(engine, write, monkeypatch):
    monkeypatch.setattr(partition, "MOST_LINKS", 20)
    data = write("g.nt", chain(60) + chain(30, 100) + chain(1, 200))
    kind = write("linked.lp", "link(S, O) :- data_triple(S, _, O).")
    assert agree(both(engine, "simple"), data, kind=kind, counts=True).stats["nodes"] == 3


def test_long_paths_are_finished_in_memory(engine, write, monkeypatch):
    monkeypatch.setattr(partition, "MOST_ROUNDS", 2)
    ends = ntriples(parsed("hub q n1. hub q n7. rim q n102. n12 a C. n5 r C"))
    data = write("g.nt", chain(12) + chain(9, 100) + ends + tangle(1))
    variants = [("fw", None), ("fb", 3), ("typed-bw", 6), ("fb", None)]
    for index in cases(engine, sweep(4)):
        kind, depth = variants[index]
        agree(both(engine, "simple"), data, kind=kind, depth=depth, counts=True)


def test_only_nodes_that_may_yet_split_are_fetched(duckdb, write, monkeypatch, caplog):
    monkeypatch.setattr(partition, "MOST_LINKS", 10)
    flat = "".join(f"<urn:x:s{n}> <urn:x:q> <urn:x:o{n}> .\n" for n in range(500))
    with caplog.at_level(logging.INFO, "logic_lgg"):
        summary = Reasoner("simple", **duckdb).summarize(write("g.nt", chain(3000) + flat), kind="fw")
    assert len(summary) == 3001
    assert f"{3001 - partition.MOST_ROUNDS:,} nodes lie on paths longer than" in caplog.text


@pytest.mark.parametrize("name", ["clingo", "duckdb"])
def test_the_timeout_bounds_a_bisimulation(name, write):
    with pytest.raises(LimitError, match="raise --timeout"):
        Reasoner(engine=name, timeout=0).summarize(write("g.nt", chain(5)), kind="fw")


@pytest.mark.parametrize(
    ("rule", "note"),
    [
        ("key(N, K) :- data_node(N), K = #count { P : data_triple(N, P, _) }.", "aggregate"),
        ("link(P, Q) :- data_triple(N, P, _), data_triple(N, Q, _), P < Q.", "by order"),
    ],
)
def test_a_file_that_sql_cannot_run_goes_to_clingo_with_a_note(rule, note, write, monkeypatch, caplog):
    monkeypatch.setattr("logic_lgg.stores.choice.LARGE", 0)
    data, kind = write("g.nt", chain(3)), write("own.lp", f"\n{rule}\n")
    assert Reasoner().summarize(data, kind=SAMPLES / "same-properties.lp").stats["engine"] == "duckdb"
    with caplog.at_level(logging.INFO, "logic_lgg"):
        assert Reasoner().summarize(data, kind=kind).stats["engine"] == "clingo"
    assert all(words in caplog.text for words in ("own.lp:2", note, "clingo does this"))
    if note == "aggregate":
        with pytest.raises(RuleError, match=r"own\.lp:2.*aggregate"):
            Reasoner(engine="duckdb").summarize(data, kind=kind)


@pytest.mark.heavy
def test_a_summary_with_counts_goes_to_a_table(postgres):
    reasoner = Reasoner("simple", **postgres)
    summary = reasoner.summarize(SAMPLES / "library.ttl", counts=True)
    summary.write("table:summary_with_counts")
    assert len(reasoner.saturate("table:summary_with_counts")) == len(summary.graph) > len(summary)
