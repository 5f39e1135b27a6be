"""One `Reasoner` with the DBpedia ontology, called many times. Writes its figures to stats.json."""

import itertools
import json
import resource
import statistics
import sys
import time
from pathlib import Path

from benchmarks import DATA
from logic_lgg import Reasoner, parse_query


def median_seconds(reasoner, pairs):
    seconds = []
    for pair in pairs:
        started = time.perf_counter()
        assert reasoner.lgg(*pair).minimal
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds)


def all_pairs(reasoner):
    pairs = list(itertools.combinations(sorted((DATA / "dbpedia/queries").glob("*.rq")), 2))
    reasoner.lgg(*pairs[0])
    return {"pairs": len(pairs), "median": median_seconds(reasoner, pairs)}


def many_calls(reasoner):
    """Each call brings constants and a variable that no earlier one had."""

    def pairs(numbers):
        for n in numbers:
            texts = (f"SELECT ?x{n} {{ ?x{n} dbo:{p} dbr:{p}{n} }}" for p in ("birthPlace", "deathPlace"))
            prefixes = (
                "PREFIX dbo: <http://dbpedia.org/ontology/> PREFIX dbr: <http://dbpedia.org/resource/> "
            )
            yield [parse_query(prefixes + text) for text in texts]

    figures = []
    for start in range(0, 10_000, 1_000):
        median = median_seconds(reasoner, pairs(range(start, start + 1_000)))
        figures.append(
            {"median": median, "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}
        )
    return {"first": figures[0], "last": figures[-1]}


if __name__ == "__main__":
    measure = {"pairs": all_pairs, "calls": many_calls}[sys.argv[1]]
    Path("stats.json").write_text(json.dumps(measure(Reasoner(ontology=DATA / "dbpedia/ontology.nt"))))
