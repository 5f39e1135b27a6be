"""What two versions of an ontology, or two buildings, do not share."""

from typing import BinaryIO

from pyoxigraph import NamedNode, RdfFormat, Triple, parse, serialize

from benchmarks import DATA, Case, Generated, logic_lgg

_BRICK = DATA / "brick"
_ONTOLOGY = _BRICK / "ontology.ttl"
_OBJECT = NamedNode("http://www.w3.org/ns/shacl#object")


def _restricted(value: str) -> Generated:
    """Brick states its constraints in SHACL, so each copy gets an OWL restriction. Parsing relabels it."""

    def write(stream: BinaryIO) -> None:
        added = "brick:AHU rdfs:subClassOf [ a owl:Restriction ; owl:onProperty brick:feeds ; "
        added += f"owl:someValuesFrom brick:{value} ] ."
        serialize(parse(_ONTOLOGY.read_bytes() + added.encode(), RdfFormat.TURTLE), stream, RdfFormat.TURTLE)

    return Generated(f"brick-feeding-{value}.ttl", write)


def _other_tag(stream: BinaryIO) -> None:
    """One of thousands of like rules gets a value that others have."""
    triples = [quad.triple for quad in parse(path=_ONTOLOGY)]
    first, *_, last = (place for place, triple in enumerate(triples) if triple.predicate == _OBJECT)
    triples[first] = Triple(triples[first].subject, _OBJECT, triples[last].object)
    serialize(triples, stream, RdfFormat.TURTLE)


_ONE_LINE_EACH = {"seconds": 5, "exit_status": 1, "expect": {"only": [1, 1], "minimal": True}}

CASES = [
    Case(
        "diff-restriction",
        logic_lgg("diff", _restricted("VAV"), _restricted("Room")),
        title="diff of two copies of Brick's ontology that differ inside an OWL restriction",
        **_ONE_LINE_EACH,
    ),
    Case(
        "diff-shape",
        logic_lgg("diff", _ONTOLOGY, Generated("brick-other-tag.ttl", _other_tag)),
        title="the same inside a SHACL rule",
        **_ONE_LINE_EACH,
    ),
    Case(
        "diff-top",
        logic_lgg("diff", _BRICK / "rice.ttl", _BRICK / "soda.ttl", "--ontology", _ONTOLOGY, "--top", 25),
        title="diff --top 25 of the two Brick buildings, with the ontology",
        exit_status=1,
    ),
]
