"""Generated graphs and queries in the reference's notation, and their way into and out of the product."""

from hypothesis import strategies as st
from rdflib import RDF, RDFS, BNode, Graph, Literal, URIRef, Variable

from logic_lgg import Query
from logic_lgg.context import Call, Knowledge
from logic_lgg.model.settings import Settings
from tests.generalize.reference import DOMAIN, RANGE, SC, SP, TYPE, literal, unknown

NAMESPACES = {"ex": "http://example.org/", "rdf": str(RDF), "rdfs": str(RDFS)}

NODES, CLASSES, PROPERTIES = ["ex:a", "ex:b", "?x", "?y"], ["ex:A", "ex:B", "ex:C"], ["ex:p", "ex:q"]
ANY = [*NODES, *CLASSES, *PROPERTIES]


def _triples(*columns):
    return st.tuples(*map(st.sampled_from, columns))


def _schema(classes, properties):
    return (
        _triples(classes, [SC], classes)
        | _triples(properties, [SP], properties)
        | _triples(properties, [DOMAIN, RANGE], classes)
    )


def _sets(triples, least, most):
    return st.lists(triples, min_size=least, max_size=most, unique=True)


_data = _triples(NODES, PROPERTIES, [*NODES, '"v"', '"w"'])
_typing = _triples(NODES, [TYPE], [*CLASSES, "?c"])
_odd = _triples(ANY, [TYPE, SC, SP, DOMAIN, RANGE], [*ANY, TYPE, '"v"'])
_own_schema = _schema([*CLASSES, "?c"], [*PROPERTIES, "?r"])
_variable_property = _triples(NODES, ["?r", "?x"], [*NODES, "ex:A", "?r"])


def _mixed(*parts):
    return st.tuples(*parts).map(lambda lists: list(dict.fromkeys(t for triples in lists for t in triples)))


ontologies = _sets(_schema(CLASSES, PROPERTIES), 0, 3)
graphs = _mixed(_sets(_data, 1, 3), _sets(_typing, 0, 1), _sets(_own_schema, 0, 2), _sets(_odd, 0, 1))
_bodies = _mixed(_sets(_data, 1, 2), _sets(_typing | _variable_property, 0, 2), _sets(_own_schema, 0, 1))


@st.composite
def queries(draw, count):
    """Pairs of head and body, all of one arity. A head may repeat a variable."""
    arity, result = draw(st.integers(0, 2)), []
    for _ in range(count):
        body = draw(_bodies)
        if arity and not any(unknown(triple[0]) for triple in body):
            body.append(("?x", "ex:p", "?y"))
        subjects = sorted({s for s, _, _ in body if unknown(s)})
        variables = subjects * 3 + sorted({term for triple in body for term in triple if unknown(term)})
        result.append((tuple(draw(st.sampled_from(variables)) for _ in range(arity)), body))
    return result


def _node(term, make_unknown):
    if unknown(term):
        return make_unknown(term[1:])
    if literal(term):
        return Literal(term[1:-1])
    prefix, local = term.split(":")
    return URIRef(NAMESPACES[prefix] + local)


def as_graph(triples):
    graph = Graph()
    for triple in triples:
        graph.add(tuple(_node(term, BNode) for term in triple))
    return graph


def as_query(head, body):
    patterns = tuple(tuple(_node(term, Variable) for term in triple) for triple in body)
    return Query(tuple(Variable(name[1:]) for name in head), patterns, {})


def plain(node):
    if isinstance(node, BNode | Variable):
        return f"?{node}"
    if isinstance(node, Literal):
        return f'"{node}"'
    return next(f"{prefix}:{node[len(iri) :]}" for prefix, iri in NAMESPACES.items() if node.startswith(iri))


def plain_triples(triples):
    return {tuple(map(plain, triple)) for triple in triples}


def new_call(rules="rdfs-core", ontology=None, **settings):
    options = Settings(**settings)
    return Call(Knowledge.load([rules], [], None, [as_graph(ontology)] if ontology else [], options), options)
