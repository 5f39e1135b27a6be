"""Pruned lggs of real graphs and queries."""

import re

from benchmarks import DATA, EXAMPLES, Case, Generated, Ratio, Release, logic_lgg, python

DBPEDIA, BRICK = DATA / "dbpedia", DATA / "brick"
ONTOLOGY = DBPEDIA / "ontology.nt"
QUERIES = DBPEDIA / "queries/q7.rq", DBPEDIA / "queries/q8.rq"
BANDS = DBPEDIA / "bands/awolnation.ttl", DBPEDIA / "bands/big-star.ttl"
BUILDINGS = BRICK / "rice.ttl", BRICK / "soda.ttl"
DEPARTMENTS = DATA / "lubm/departments/12.owl", DATA / "lubm/departments/14.owl"
WITH_BRICK = "--ontology", BRICK / "ontology.ttl"


def write_thinned_ontology(stream):
    lines = ONTOLOGY.read_bytes().splitlines(keepends=True)
    stream.writelines(line for number, line in enumerate(lines) if number % 100)


def ten_times(building):
    """Ten copies, each with individuals of its own."""

    def write(stream):
        import pyoxigraph

        quads = pyoxigraph.parse(path=building, format=pyoxigraph.RdfFormat.TURTLE)
        text = pyoxigraph.serialize(quads, format=pyoxigraph.RdfFormat.N_TRIPLES)
        individual = re.compile(rb"<(?!https?://(?:www\.w3\.org|brickschema\.org/schema/Brick))([^>]*)>")
        for copy in range(10):
            stream.write(individual.sub(rb"<\1-%d>" % copy, text))

    return Generated(f"{building.stem}-times-10.nt", write)


def lgg(name, title, *arguments, triples=None, **targets):
    expect = {"minimal": True} | ({"triples": triples} if triples else {})
    return Case(name, logic_lgg("lgg", *arguments), title, expect=expect, **targets)


def keeps_speed_and_memory(run):
    slowdown, (early, late) = run.stats["median"] / run.stats["median_when_new"], run.stats["megabytes"]
    assert slowdown < 1.25 and late < 1.1 * early, run.stats
    return f"{slowdown:.2f} times a new one's time; {late - early:+.0f} MB since call 1,000"


def how_far_pruning_got(run):
    assert run.stats["triples"] < run.stats["cover"]
    return f"cover {run.stats['cover']:,}"


CASES = [
    lgg(
        "readme",
        "the README's first example",
        *sorted(EXAMPLES.glob("publications/*.ttl")),
        triples=5,
        seconds=0.6,
        release=Release(1.15),
        baseline=True,
    ),
    lgg(
        "query-pair",
        "DBpedia q7 and q8, with the ontology",
        *QUERIES,
        "--ontology",
        ONTOLOGY,
        triples=6,
        seconds=1.5,
        release=Release(1 / 2),
        baseline=True,
    ),
    Case(
        "warm-pairs",
        python("-m", "benchmarks.cases.warm", "pairs"),
        "median of the 28 DBpedia pairs on a warm `Reasoner`",
        seconds=0.1,
        release=Release(1 / 2),
        timed_by="median",
        expect={"pairs": 28},
    ),
    Case(
        "warm-10000",
        python("-m", "benchmarks.cases.warm", "calls"),
        "median call on a `Reasoner` that has served 10,000",
        timed_by="median",
        check=keeps_speed_and_memory,
    ),
    lgg(
        "entities",
        "125 DBpedia entities, with the ontology",
        *sorted(DBPEDIA.glob("entities/*.nt")),
        "--ontology",
        ONTOLOGY,
        seconds=5,
    ),
    lgg(
        "brick-simple",
        "Brick Rice and Soda, `simple`",
        *BUILDINGS,
        "--rules",
        "simple",
        triples=54,
        seconds=2,
        baseline=True,
    ),
    lgg(
        "bands-simple",
        "two bands, `simple`",
        *BANDS,
        "--rules",
        "simple",
        triples=1_054,
        seconds=2,
        baseline=True,
    ),
    lgg(
        "brick-core",
        "Brick with its ontology, `core`",
        *BUILDINGS,
        *WITH_BRICK,
        "--prune",
        "core",
        triples=506,
        seconds=4,
        megabytes=500,
    ),
    lgg(
        "brick-full",
        "Brick with its ontology, `full`",
        *BUILDINGS,
        *WITH_BRICK,
        seconds=8,
        megabytes=500,
        release=Release(1 / 2),
        baseline=True,
    ),
    lgg(
        "brick-core-10x",
        "ten copies of each building, with the ontology, `core`",
        *map(ten_times, BUILDINGS),
        *WITH_BRICK,
        "--prune",
        "core",
        triples=506,
        ratio=Ratio("brick-core", 12),
    ),
    lgg(
        "bands-full",
        "two bands with the DBpedia ontology, `full`",
        *BANDS,
        "--ontology",
        ONTOLOGY,
        seconds=8,
        release=Release(1 / 2),
        baseline=True,
    ),
    lgg(
        "ontologies",
        "the DBpedia ontology against 99% of itself",
        ONTOLOGY,
        Generated("dbpedia-ontology-99.nt", write_thinned_ontology),
        seconds=15,
    ),
    Case(
        "departments",
        logic_lgg("lgg", *DEPARTMENTS, "-o", "lgg.ttl"),
        "LUBM departments 12 and 14, default options",
        megabytes=4_000,
        check=how_far_pruning_got,
    ),
]
