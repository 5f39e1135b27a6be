"""What resources of one large graph have in common."""

import gzip
from collections import Counter
from typing import BinaryIO

from benchmarks import DATA, Case, Generated, logic_lgg

_DBPEDIA = DATA / "dbpedia" / "dbpedia50.nt.gz"
_MONDIAL = DATA / "mondial"


def _named(codes: str) -> list[str]:
    iris = (f"http://www.semwebtech.org/mondial/10/countries/{code}/" for code in codes.split())
    return [word for iri in iris for word in ("-r", iri)]


def _films(number: int, *options: str) -> Case:
    """The films about which the data says most, as those have most in common."""

    def write(stream: BinaryIO) -> None:
        with gzip.open(_DBPEDIA) as lines:
            triples = [line.split() for line in lines]
        described = Counter(triple[0] for triple in triples)
        films = sorted(triple[0] for triple in triples if triple[2] == b"<http://dbpedia.org/ontology/Film>")
        stream.writelines(film + b"\n" for film in sorted(films, key=lambda film: -described[film])[:number])

    listed = Generated(f"films-{number}.txt", write)
    return Case(
        f"common-films-{number}" + "".join(options[::2]).replace("--", "-"),
        logic_lgg(
            "common",
            _DBPEDIA,
            "--ontology",
            DATA / "dbpedia" / "ontology.nt",
            "--resources",
            listed,
            *options,
        ),
        title=f"common: {number} films of dbpedia50 with the ontology, depth 2"
        + f", `{' '.join(options)}`" * bool(options),
        seconds=4 if number <= 5 else 10,
        expect={"resources": number, "depth": 2, "minimal": True},
    )


def _countries(depth: int, seconds: float, *, schema: bool = False) -> Case:
    files = [_MONDIAL / "mondial-europe.n3", *[_MONDIAL / "mondial-meta.n3"] * schema]
    return Case(
        f"common-mondial-{depth}" + "-schema" * schema,
        logic_lgg("common", *files, *_named("A CH"), "--depth", str(depth)),
        title=f"common: Austria and Switzerland in Mondial{' with its schema' * schema}, depth {depth}",
        seconds=seconds,
        expect={"depth": depth, "minimal": True},
    )


def _top(codes: str) -> Case:
    number = len(codes.split())
    return Case(
        f"common-top-{number}",
        logic_lgg(
            "common",
            _MONDIAL / "mondial-europe.n3",
            *_named(codes),
            "--top",
            10,
            "--matches",
            "--format",
            "text",
        ),
        title=f"`common --top 10`: {number} countries of Mondial with Germany and France, depth 2",
        seconds=2,
        expect={"resources": number, "depth": 2, "triples": 10, "matches": 0},
    )


CASES = [
    _films(5),
    _films(200),
    _countries(1, 3),
    _countries(2, 15),
    _countries(2, 15, schema=True),
    _top("D F"),
    _top("D F A I E"),
    _films(500, "--at-least", "400"),
    _films(500, "--at-least", "400", "--top", "10"),
]
