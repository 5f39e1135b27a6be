"""Small generated graphs, and the rooted cover straight from its definition."""

from itertools import product

from hypothesis import strategies as st

from logic_lgg.context import Call, Knowledge
from logic_lgg.generalize.prune import matcher_for
from logic_lgg.generalize.rooted.links import Rooted
from logic_lgg.model.settings import Settings
from logic_lgg.model.spelling import RDF

KNOWLEDGE = Knowledge.load(["simple"], [], None, [], Settings())

NODES = ["<urn:a>", "<urn:b>", "<urn:c>", "<urn:d>", "_:x"]
PROPERTIES = ["<urn:p>", "<urn:p>", "<urn:a>", f"<{RDF}type>"]

graphs = st.lists(
    st.tuples(
        st.sampled_from(NODES),
        st.sampled_from(PROPERTIES),
        st.sampled_from([*NODES, '"1"']),
    ),
    min_size=5,
    max_size=13,
    unique=True,
)
resources = st.lists(st.sampled_from(NODES[:4]), min_size=2, max_size=3)
depths = st.integers(1, 3)
options = st.fixed_dictionaries(
    {"incoming": st.booleans(), "any_property": st.sampled_from([False, False, False, True])}
)


def coded(graph, roots, prune="core"):
    call = Call(KNOWLEDGE, Settings(prune=prune))
    blank = call.terms.unknown()

    def code(text):
        return blank if text == "_:x" else call.terms.constant(text)

    return call, [tuple(map(code, triple)) for triple in graph], list(map(code, roots))


def by_definition(call, graph, roots, depth, incoming=False, any_property=False):
    """The product of as many copies of the graph as there are roots, all at once."""
    start, typing = tuple(roots), (call.terms.iri(RDF + "type"),) * len(roots)
    names = {start: call.terms.unknown()}

    def name(terms):
        if terms not in names:
            names[terms] = terms[0] if len(set(terms)) == 1 and terms[0] >= 0 else call.terms.unknown()
        return names[terms]

    rows = [tuple(zip(*triples, strict=True)) for triples in product(graph, repeat=len(roots))]
    rows = [row for row in rows if any_property or len(set(row[1])) == 1]
    reached, found = {start}, []
    for _ in range(depth):
        found = [
            (s, p, o)
            for s, p, o in rows
            if s in reached or (incoming and o in reached and (p != typing or o == start or any_property))
        ]
        reached |= {node for s, _, o in found for node in (s, o)}
    triples = [(name(s), name(p) if any_property else p[0], name(o)) for s, p, o in found]
    return Rooted(triples, names[start])


def maps(call, general, specific):
    return (
        matcher_for(call).find(general.triples, specific.triples, {general.root: specific.root}) is not None
    )


def equivalent(call, one, other):
    return maps(call, one, other) and maps(call, other, one)
