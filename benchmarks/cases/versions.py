"""Inputs that are nearly the same."""

import json
import random
import sys
import time
from pathlib import Path

from benchmarks import DATA, Case, Generated, Release, logic_lgg, python

BRICK = DATA / "brick"
TIMEOUT = 10


def listed(name, start, length):
    items = " ".join(f":i{number}" for number in range(length))
    text = f"@prefix : <http://example.org/> .\n{start} :items ({items}) .\n"
    return Generated(f"list-{length}-{name}.ttl", lambda stream: stream.write(text.encode()))


def lines_of(name):
    import pyoxigraph

    quads = pyoxigraph.parse(path=BRICK / f"{name}.ttl", format=pyoxigraph.RdfFormat.TURTLE)
    return list(dict.fromkeys(f"{quad.triple} .\n".encode() for quad in quads))


def relabelled(stream):
    lines = lines_of("ontology")
    number = next(number for number, line in enumerate(lines) if b'#label> "' in line)
    lines[number] = lines[number].replace(b'#label> "', b'#label> "New ')
    stream.writelines(lines)


def thinned(name, seed):
    def write(stream):
        lines = lines_of(name)
        lacking = set(random.Random(seed).sample(lines, len(lines) // 100))
        stream.writelines(line for line in lines if line not in lacking)

    return Generated(f"{name}-99-{seed}.nt", write)


def lists(name, title, length, left, right, seconds):
    inputs = listed(f"{name}-left", left, length), listed(f"{name}-right", right, length)
    expect = {"minimal": True, "triples": 2 * length + 1 + (";" in left)}
    title = f"one list of {length:,} items {title}"
    return Case(f"{name}-{length}", logic_lgg("lgg", *inputs), title, seconds=seconds, expect=expect)


def is_within_the_cover(run):
    assert run.stats["triples"] <= run.stats["cover"], run.stats
    return f"cover {run.stats['cover']:,}"


VERSIONS = "versions", "in two versions"
SUBJECTS = "subjects", "under two subjects"

CASES = [
    lists(*VERSIONS, 200, ":a :version 1 ;", ":a :version 2 ;", 1),
    lists(*SUBJECTS, 100, ":a", ":b", 1),
    lists(*VERSIONS, 2_000, ":a :version 1 ;", ":a :version 2 ;", 5),
    lists(*SUBJECTS, 2_000, ":a", ":b", 5),
    Case(
        "brick-relabelled",
        logic_lgg("lgg", BRICK / "ontology.ttl", Generated("brick-relabelled.nt", relabelled)),
        "Brick's ontology against a copy with one literal changed",
        seconds=10,
        megabytes=1_000,
        expect={"minimal": True},
    ),
    Case(
        "rice-99",
        logic_lgg("lgg", thinned("rice", 1), thinned("rice", 2), "--timeout", "inf"),
        "two copies of Rice that each lack a different 1%",
        release=Release(1 / 4),
        expect={"minimal": True},
    ),
    Case(
        "soda-99",
        python("-m", "benchmarks.cases.versions", thinned("soda", 1), thinned("soda", 2)),
        f"two such copies of Soda with `--timeout {TIMEOUT}`, apart from writing",
        seconds=TIMEOUT + 2,
        timed_by="seconds",
        check=is_within_the_cover,
    ),
]

if __name__ == "__main__":
    from logic_lgg import Reasoner

    started = time.monotonic()
    result = Reasoner().lgg(*sys.argv[1:], timeout=TIMEOUT)
    Path("stats.json").write_text(json.dumps({**result.stats, "seconds": time.monotonic() - started}))
