"""One `Reasoner` with the DBpedia ontology, called many times. Writes its figures to stats.json."""

import itertools
import json
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from pathlib import Path

from benchmarks import DATA
from logic_lgg import Reasoner, parse_query


@cache
def reasoner():
    return Reasoner(ontology=DATA / "dbpedia/ontology.nt")


def seconds_for(pair):
    started = time.perf_counter()
    assert reasoner().lgg(*pair).minimal
    return time.perf_counter() - started


def all_pairs():
    pairs = list(itertools.combinations(sorted((DATA / "dbpedia/queries").glob("*.rq")), 2))
    seconds_for(pairs[0])
    return {"pairs": len(pairs), "median": statistics.median(map(seconds_for, pairs))}


def novel_call(n):
    """With constants and a variable that no other number gives."""
    texts = (f"SELECT ?x{n} {{ ?x{n} dbo:{p} dbr:{p}{n} }}" for p in ("birthPlace", "deathPlace"))
    prefixes = "PREFIX dbo: <http://dbpedia.org/ontology/> PREFIX dbr: <http://dbpedia.org/resource/> "
    return seconds_for([parse_query(prefixes + text) for text in texts])


def many_calls():
    """A machine's speed drifts, so the last calls take turns with the first calls of a new process."""
    megabytes = []
    for numbers in (range(1_000), range(1_000, 10_000)):
        for n in numbers:
            novel_call(n)
        megabytes.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
    with ProcessPoolExecutor(1, get_context("spawn")) as other:
        turns = [(novel_call(n), other.submit(novel_call, n).result()) for n in range(10_000, 10_300)]
    used, new = map(statistics.median, zip(*turns, strict=True))
    return {"median": used, "median_when_new": new, "megabytes": megabytes}


if __name__ == "__main__":
    measure = {"pairs": all_pairs, "calls": many_calls}[sys.argv[1]]
    Path("stats.json").write_text(json.dumps(measure()))
