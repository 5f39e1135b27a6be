"""The kinds of query in real logs, and in a generated one of a million lines."""

import random
from typing import BinaryIO
from urllib.parse import quote_plus

from benchmarks import DATA, Case, Generated, Ratio, logic_lgg

_PROLOGUE = "PREFIX dbo: <http://dbpedia.org/ontology/>\nPREFIX dbr: <http://dbpedia.org/resource/>\n"
_FORMS = (
    "SELECT ?v WHERE {{ <http://dbpedia.org/resource/R{n}> dbo:p{k} ?v }}",
    'SELECT ?x ?name {{ ?x dbo:p{k} dbr:R{n} ; rdfs:label ?name FILTER(lang(?name) = "en") }} LIMIT 100',
    'SELECT * {{ ?x a dbo:C{k} ; dbo:p{k} "Name {n}"@en OPTIONAL {{ ?x foaf:depiction ?picture }} }}',
    "SELECT ?x {{ {{ ?x dbo:p{k} dbr:R{n} }} UNION {{ ?x dbo:q{k} dbr:R{n} }} ?x a dbo:Person }}",
    "ASK {{ ?film dbo:p{k} dbr:R{n}, dbr:S{n} ; dbo:runtime {n} }}",
)
_PROPERTIES = 20
_LINE = '192.0.2.{0} - - [03/Mar/2025:09:00:00 +0000] "GET /sparql?query={1} HTTP/1.1" 200 {2} "-" "-"\n'


def _log(lines: int) -> Generated:
    """An access log in which a tenth of the queries are distinct, and some far commoner than others."""

    def write(stream: BinaryIO) -> None:
        chance, distinct = random.Random(0), lines // 10
        queries = [
            quote_plus(_PROLOGUE + _FORMS[n % len(_FORMS)].format(n=n, k=n // len(_FORMS) % _PROPERTIES))
            for n in range(distinct)
        ]
        order = [*range(distinct), *(int(distinct * chance.random() ** 3) for _ in range(lines - distinct))]
        chance.shuffle(order)
        for number, query in enumerate(order):
            stream.write(_LINE.format(number % 250, queries[query], number % 9000).encode())

    return Generated(f"access-{lines}.log", write)


def _planted(lines: int) -> dict[str, int]:
    return {"queries": lines, "skipped": 0, "clusters": len(_FORMS) * _PROPERTIES}


CASES = [
    *(
        Case(
            f"cluster-dbpedia-{year}",
            logic_lgg("cluster", DATA / f"logs/dbpedia-{year}.log.gz"),
            f"cluster of a DBpedia log of {lines:,} lines",
            seconds=3,
            expect={"queries": lines},
        )
        for year, lines in [(2010, 2515), (2016, 1000)]
    ),
    Case(
        "cluster-lcquad",
        logic_lgg(
            "cluster", DATA / "workloads/lcquad.json", "--ontology", DATA / "dbpedia/ontology.nt", "--top", 20
        ),
        "cluster --top 20 of LC-QuAD, with the DBpedia ontology",
        seconds=30,
        expect={"queries": 4000, "clusters": 20},
    ),
    Case(
        "cluster-wikidata",
        logic_lgg("cluster", DATA / "logs/wikidata-examples.jsonl.gz", "--format", "json"),
        "cluster of 5,000 Wikidata queries",
        seconds=30,
        expect={"queries": 5000},
    ),
    Case(
        "cluster-100k",
        logic_lgg("cluster", _log(100_000), "--format", "json"),
        "cluster of a generated log of 100,000 lines, a tenth of them distinct",
        expect=_planted(100_000),
    ),
    Case(
        "cluster-million",
        logic_lgg("cluster", _log(1_000_000), "--format", "json"),
        "the same with a million lines",
        seconds=60,
        megabytes=1000,
        ratio=Ratio("cluster-100k", 12),
        expect=_planted(1_000_000),
    ),
]
