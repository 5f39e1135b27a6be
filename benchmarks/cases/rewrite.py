"""Rewriting the lggs of the DBpedia queries, and running them on a store that does no reasoning."""

import gzip
import itertools
import json
import logging
import statistics
import sys
import time
from pathlib import Path

from benchmarks import DATA, Case, python

DBPEDIA = DATA / "dbpedia"
PAIRS = list(itertools.combinations(sorted(DBPEDIA.glob("queries/*.rq")), 2))
TOO_HARD = DBPEDIA / "queries/q2.rq", DBPEDIA / "queries/q3.rq"
"""Its lgg has cycles of ten variable properties and nothing selective. Oxigraph did not finish it."""


def timed(function, *arguments):
    started = time.process_time()
    return function(*arguments), time.process_time() - started


def warm_reasoner():
    from logic_lgg import Reasoner

    reasoner = Reasoner(ontology=DBPEDIA / "ontology.nt")
    reasoner.lgg(*PAIRS[-1])
    return reasoner


def rewritten():
    import pyoxigraph

    reasoner, store = warm_reasoner(), pyoxigraph.Store()
    store.load(gzip.decompress((DBPEDIA / "dbpedia50.nt.gz").read_bytes()), pyoxigraph.RdfFormat.N_TRIPLES)
    _, first = timed(reasoner.rewrite, PAIRS[-1][0])
    figures = {"rewriting": [], "kilobytes": [], "oxigraph": [], "answers": []}
    for pair in PAIRS:
        result, seconds = timed(reasoner.rewrite, reasoner.lgg(*pair).query)
        text = result.serialize()
        rows, asking = timed(lambda text=text: list(store.query(text))) if pair != TOO_HARD else ((), 0)
        for values, value in zip(
            figures.values(), (seconds, len(text) / 1000, asking, len(rows)), strict=True
        ):
            values.append(value)
    return {"pairs": len(PAIRS), "first": first, "slowest": max(figures["rewriting"]), **figures}


def noted():
    """Each pair with the note, while the reasoner has not yet been asked about it, and then without."""
    reasoner, logger = warm_reasoner(), logging.getLogger("logic_lgg")
    seconds = {logging.INFO: [], logging.WARNING: []}
    for pair, level in itertools.product(PAIRS, seconds):
        logger.setLevel(level)
        seconds[level].append(timed(reasoner.lgg, *pair)[1])
    return dict(zip(("median", "median_without"), map(statistics.median, seconds.values()), strict=True))


def sizes_and_times(run):
    assert sum(map(bool, run.stats["answers"])) >= len(PAIRS) / 3, "few of the lggs have answers"
    kilobytes, oxigraph = (
        f"{statistics.median(values):,.{digits}f} to {max(values):,.{digits}f}"
        for values, digits in ((run.stats["kilobytes"], 0), (run.stats["oxigraph"], 2))
    )
    return (
        f"median to most: {kilobytes} kB, {oxigraph} s on Oxigraph, which cannot answer q2 with q3; "
        f"first call {run.stats['first']:.1f} s"
    )


def costs_little(run):
    ratio = run.stats["median"] / run.stats["median_without"]
    assert ratio <= 1.15, f"the note makes an lgg {ratio:.2f} times as slow"
    return f"{ratio:.2f} times the time without the note"


CASES = [
    Case(
        "rewrite-pairs",
        python("-m", "benchmarks.cases.rewrite", "rewritten"),
        "slowest rewriting of the 28 DBpedia lggs on a warm `Reasoner`",
        seconds=1,
        timed_by="slowest",
        expect={"pairs": 28},
        check=sizes_and_times,
    ),
    Case(
        "rewrite-note",
        python("-m", "benchmarks.cases.rewrite", "noted"),
        "median of the 28 DBpedia lggs, with the note on stores",
        timed_by="median",
        check=costs_little,
    ),
]

if __name__ == "__main__":
    Path("stats.json").write_text(json.dumps({"rewritten": rewritten, "noted": noted}[sys.argv[1]]()))
