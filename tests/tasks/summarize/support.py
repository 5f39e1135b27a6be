"""Generated graphs, and ways to read a summary."""

import random
from collections import defaultdict

from logic_lgg.model.spelling import RDF, RDFS
from tests.support import EXAMPLES

BASES = ["weak", "strong", "fw", "bw", "fb"]
KINDS = [*BASES, *(f"typed-{base}" for base in BASES)]
SAMPLES = EXAMPLES / "summaries"
NODE = "<urn:logic-lgg:node:"
TYPE = f"<{RDF}type>"
SUBPROPERTY, SUBCLASS, DOMAIN, RANGE = SCHEMA = [
    f"<{RDFS}{name}>" for name in ("subPropertyOf", "subClassOf", "domain", "range")
]
NODES = [f"<urn:x:n{n}>" for n in range(6)] + ["_:a", "_:b"]
CLASSES = ["<urn:x:C>", "<urn:x:D>", "_:k"]
PROPERTIES = [f"<urn:x:p{n}>" for n in range(4)]
VALUES = ['"v"', '"é\\n"@fr']

_WORDS = {"a": TYPE, "sp": SUBPROPERTY, "sc": SUBCLASS, "domain": DOMAIN, "range": RANGE}
_ANY = [*NODES[:3], *CLASSES, *PROPERTIES, TYPE, *SCHEMA]
_SHAPES = {
    (tuple(NODES), tuple(PROPERTIES), (*NODES, *VALUES)): 12,
    (tuple(NODES), (TYPE,), tuple(CLASSES)): 3,
    (tuple(PROPERTIES), (SUBPROPERTY,), (*PROPERTIES, "_:q")): 2,
    ((*PROPERTIES, "_:q"), (DOMAIN, RANGE), tuple(CLASSES)): 2,
    (tuple(CLASSES), (SUBCLASS,), tuple(CLASSES)): 1,
    (tuple(_ANY), (*PROPERTIES, TYPE, *SCHEMA), (*_ANY, *VALUES)): 2,
}


def generated(seed, most=14):
    """Triples of texts. Some give a class a data property, or speak about the RDFS vocabulary itself."""
    chance = random.Random(seed)
    shapes = chance.choices(list(_SHAPES), list(_SHAPES.values()), k=chance.randint(1, most))
    return list(dict.fromkeys(tuple(map(chance.choice, shape)) for shape in shapes))


def parsed(text):
    """From a short notation such as 'x p y. x a C'."""

    def term(word):
        return _WORDS.get(word) or (word if word[0] in '_"<' else f"<urn:x:{word}>")

    return [tuple(map(term, triple.split())) for triple in text.split(". ")]


def ntriples(triples):
    return "".join(" ".join(triple) + " .\n" for triple in triples)


def coded(triples, terms):
    blanks = defaultdict(terms.unknown)
    return [tuple(blanks[t] if t[0] == "_" else terms.constant(t) for t in triple) for triple in triples]


def mapping(summary):
    rows = [line.split("\t") for line in summary.mapping.serialize("tsv").splitlines()[1:]]
    assert len(rows) == len(dict(rows)) == len(summary.mapping)
    return dict(rows)


def classes(summary):
    """The short names of the members of each summary node, as a set of strings."""
    members = defaultdict(list)
    for node, image in mapping(summary).items():
        if image.startswith(NODE):
            members[image].append(node.strip("<>").replace(":", "/").rpartition("/")[2])
    return {" ".join(sorted(names)) for names in members.values()}


def output(summary):
    return summary.serialize("ntriples"), summary.mapping.serialize()
