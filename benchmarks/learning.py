"""`learn` on data that is loaded once: the published tasks, and queries that are hidden in a graph.

`python -m benchmarks.learning TASK...` writes to stats.json the mean F1 of three seeds of ten folds, and the
seconds of the slowest search on all examples.
"""

import json
import random
import statistics
import sys
import time
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path

from benchmarks.data import DATA
from logic_lgg.context import Call, Knowledge
from logic_lgg.formats.reading.names import listed_in
from logic_lgg.model import is_iri
from logic_lgg.model.settings import DEFAULT_RULES, Settings
from logic_lgg.stores import open_store
from logic_lgg.tasks.learn.request import Request
from logic_lgg.tasks.learn.task import learn_from

LEARNING = DATA / "learning"
SEEDS = (0, 1, 2)


@contextmanager
def loaded(*files):
    """Gives a function that takes the options of `Reasoner.learn`, and the store that it learns from."""
    settings = Settings(timeout=None)
    call = Call(Knowledge.load([DEFAULT_RULES], [], None, [], settings), settings)
    with open_store(call, files) as store:
        yield (lambda **options: learn_from(call, store, Request(**options))), store


def data_of(task):
    return LEARNING / task.partition("/")[0] / "data.owl"


def examples_of(task):
    sides = {"resources": "pos.txt", "not_resources": "neg.txt"}
    return {option: tuple(listed_in(LEARNING / task / name)) for option, name in sides.items()}


def hidden_queries(store, seed):
    """Endless SPARQL queries of two to four patterns, each a random tree around some resource."""
    chance, text = random.Random(seed), store.display.terms.text
    edges = defaultdict(list)
    for s, p, o in store.legal:
        if min(s, o) >= 0:
            edges[s].append((text(p), o))
            if is_iri(o) and not text(p).endswith("#type>"):
                edges[o].append((f"^{text(p)}", s))
    roots = sorted(edges, key=text)
    while True:
        variables, patterns = [("?x", chance.choice(roots), 0)], set()
        for number in range(chance.randint(2, 4)):
            name, node, depth = chance.choice(variables)
            path = chance.choice(sorted({path for path, _ in edges[node]}))
            end = chance.choice(sorted((end for own, end in edges[node] if own == path), key=text))
            if path.endswith("#type>") or (is_iri(end) and chance.random() < 0.3):
                patterns.add(f"{name} {path} {text(end)}")
            else:
                patterns.add(f"{name} {path} ?v{number}")
                variables += [(f"?v{number}", end, depth + 1)] * (end in edges and depth < 2)
        yield f"SELECT DISTINCT ?x {{ {' . '.join(sorted(patterns))} }}"


def measured(tasks):
    scores, slowest = {}, 0.0
    with loaded(data_of(tasks[0])) as (learn, _):
        for task in tasks:
            examples = examples_of(task)
            scores[task] = statistics.fmean(
                learn(**examples, folds=10, seed=seed).stats["f1"] for seed in SEEDS
            )
            started = time.process_time()
            learn(**examples)
            slowest = max(slowest, time.process_time() - started)
    return {"f1": statistics.fmean(scores.values()), "each": scores, "search": slowest}


if __name__ == "__main__":
    Path("stats.json").write_text(json.dumps(measured(sys.argv[1:])))
