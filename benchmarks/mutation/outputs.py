"""What the commands give on generated inputs. Nothing of `verify` is used, so it can be held against this.

Each probe takes a way to make a `Reasoner` and gives calls. A call's result is the same for two outputs that
differ only in the names of their unknowns, or in which of several equally small answers was chosen.
"""

import random
from collections import Counter
from functools import cache, partial

import pyoxigraph
from rdflib import BNode, Variable

from logic_lgg.context import Call
from logic_lgg.tasks.cluster.choice import choose

PROLOGUE = (
    "PREFIX : <http://e/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "
    "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#> PREFIX owl: <http://www.w3.org/2002/07/owl#> "
)
NAMES, BLANKS, VARIABLES = [":a", ":b", ":c"], ["_:x", "_:y", "_:z"], ["?x", "?y", "?z"]
OWL_AXIOMS = [
    ":A owl:equivalentClass :C . :p owl:inverseOf :r . :q owl:equivalentProperty :r .",
    ":R owl:onProperty :p ; owl:someValuesFrom :B ; rdfs:subClassOf :C . :p a owl:TransitiveProperty .",
    ":C owl:intersectionOf (:A :B) . :r owl:propertyChainAxiom (:p :q) .",
    ":Mutual rdfs:subClassOf owl:SymmetricProperty ; a owl:Class . :p a :Mutual . :C owl:oneOf (:b) .",
]
OWN_RULES = """
CONSTRUCT { ?y ?q ?x } WHERE { ?p :reverses ?q . ?x ?p ?y }
CONSTRUCT { ?x ?q ?y } WHERE { ?q :includes ?p . ?x ?p ?y }
CONSTRUCT { ?x a ?d } WHERE { ?c :within ?d . ?x a ?c }
CONSTRUCT { ?x ?p ?z } WHERE { ?p a :Chained . ?x ?p ?y . ?y ?p ?z }
"""
OWN_AXIOMS = [":p :reverses :r . :r :includes :q . :A :within :C . :p a :Chained ."]


class Inputs:
    """Files of random triples, which are the same in every run."""

    def __init__(self, folder, seed):
        self._folder, self._seed, self._count = folder, seed, 0
        self.pick = random.Random(seed).choice

    def file(self, text, extension="ttl"):
        self._count += 1
        path = self._folder / f"{self._seed}-{self._count}.{extension}"
        if not path.exists():
            path.write_text(PROLOGUE + text, encoding="utf-8")
        return path

    def triples(self, size, subjects, properties, values):
        pick = self.pick
        return "".join(f"{pick(subjects)} {pick(properties)} {pick(values)} . " for _ in range(size))

    def graph(self, size, more="", values=('"x"',), properties=(":p", ":q")):
        return self.file(more + self.triples(size, NAMES + BLANKS, properties, [*NAMES, *BLANKS, *values]))

    def query(self, size, more="", properties=(":p", ":q", "?z"), values=(":a", '"x"')):
        body = self.triples(1, ["?x"], properties, [*VARIABLES, *values])
        body += self.triples(size - 1, [*VARIABLES, ":a"], properties, [*VARIABLES, *values])
        return self.file(f"SELECT ?x {{ {body} {more} }}", "rq")

    def schema(self, size, odd=()):
        classes = [":A", ":B", *odd]
        kinds = [
            ([":p", ":q"], ["rdfs:domain", "rdfs:range", "rdfs:range"], classes),
            ([":p", ":q"], ["rdfs:subPropertyOf"], [":p", ":q", *odd]),
            ([":A", ":B"], ["rdfs:subClassOf"], classes),
        ]
        return "".join(self.triples(1, *self.pick([kinds[0], *kinds])) for _ in range(size))


def shape(result):
    """The triples, with each unknown named after what surrounds it."""
    triples = list(result)
    head = result.query.variables if "sparql" in result.formats[:1] else ()
    names = {t: head.index(t) if t in head else -1 for triple in triples for t in triple if _is_unknown(t)}
    for _ in range(3):
        rows = [tuple(names.get(term, term) for term in triple) for triple in triples]
        around = {term: Counter() for term in names}
        for triple, row in zip(triples, rows, strict=True):
            for place, term in enumerate(triple):
                if term in names:
                    around[term][place, row] += 1
        names = {term: hash((names[term], frozenset(around[term].items()))) for term in names}
    return Counter(tuple(names.get(term, term) for term in triple) for triple in triples)


def _is_unknown(term):
    return isinstance(term, BNode | Variable)


def _shaped(method, *inputs, **options):
    return lambda: shape(method(*inputs, **options))


def cover_graph(reasoner, inputs):
    plain = reasoner("simple")
    return [_shaped(plain.lgg, inputs.graph(6), inputs.graph(6), prune="none") for _ in range(12)]


def cover_query(reasoner, inputs):
    # Without rules the first constant would have the code 0, like the first place of a head.
    plain, fixed = reasoner(), ["", "", "VALUES ?x { :b }"]
    pairs = [[inputs.query(3, fixed[n % 3]) for _ in range(2)] for n in range(12)]
    return [_shaped(plain.lgg, *pair, prune="none") for pair in pairs]


def stand_ins(reasoner, inputs):
    odd, rdfs = ('"x"', '"y"', "_:x"), reasoner()
    pairs = [[inputs.graph(5, inputs.schema(5, odd), odd * 2) for _ in range(2)] for _ in range(14)]
    return [_shaped(rdfs.lgg, *pair, prune="none") for pair in pairs]


def background(reasoner, inputs):
    odd, calls = ('"x"', "xsd:string", "rdfs:Literal", ":D"), []
    for _ in range(8):
        rdfs = reasoner(ontology=inputs.file(":D a rdfs:Datatype . " + inputs.schema(6, odd)))
        for _ in range(3):
            query = inputs.query(4, inputs.schema(1), (":p", ":q", "a"), (":A", *odd))
            calls.append(_shaped(rdfs.saturate, query))
        calls.append(_shaped(rdfs.saturate, inputs.graph(3, inputs.schema(3))))
    return calls


def homomorphism(reasoner, inputs):
    plain = reasoner("simple")
    pairs = [(make(8), make(2)) for _ in range(14) for make in (inputs.graph, inputs.query)]
    return [partial(lambda *pair: bool(plain.entails(*pair)), *pair) for pair in pairs]


def common(reasoner, inputs):
    plain, calls = reasoner("simple"), []
    for n in range(16):
        data = inputs.graph(7, ":c :q :c . :a :p :c . :b :q :c . ", (":p",), (":p", ":q", "a"))
        options = {"incoming": n % 2 == 1, "any_property": n % 4 > 1, "depth": 1 + (n > 3), "prune": "none"}
        calls.append(_shaped(plain.common, data, resources=[":a", ":b"], **options))
    return calls


def difference(reasoner, inputs):
    plain = reasoner("simple")
    pairs = [(make(5), make(5)) for _ in range(6) for make in (inputs.graph, inputs.query)]
    return [partial(lambda *pair: plain.diff(*pair).stats["only"], *pair) for pair in pairs]


def rewriting(reasoner, inputs):
    """The answers of the rewriting on a store that does no reasoning."""

    def answers(rdfs, query, data):
        store = pyoxigraph.Store()
        store.load(path=data, format=pyoxigraph.RdfFormat.TURTLE)
        rows = store.query(rdfs.rewrite(query).serialize())
        return Counter("_" if isinstance(row[0], pyoxigraph.BlankNode) else str(row[0]) for row in rows)

    calls, properties = [], (":p", ":q", "a", "a", "?z")
    for _ in range(4):
        rdfs, data = reasoner(ontology=inputs.file(inputs.schema(6))), inputs.graph(8, ":c a :A . ")
        calls += [
            partial(answers, rdfs, inputs.query(n, "", properties, (":B",)), data) for n in (1, 1, 1, 2)
        ]
    own = inputs.file(OWN_RULES, "rq")
    data = inputs.file(":a :p :b . :b :p :c . :b :q :c . :a a :A . :c a :A, :B .")
    queries = [inputs.file(f"SELECT ?x {{ {one} }}", "rq") for one in ("?x a :C", "?x :r ?y", "?x :p :c")]
    for rules, axioms in ("owl-rl", OWL_AXIOMS), ("rdfs", [":A rdfs:subClassOf :C ."]), (own, OWN_AXIOMS):
        for ontology in map(inputs.file, axioms):
            made = cache(partial(reasoner, rules, ontology=ontology))
            calls += [partial(lambda made, query: answers(made(), query, data), made, one) for one in queries]
    return calls


def learn(reasoner, inputs):
    """Whether the query fits and is proved smallest, and its size."""

    def figures(data, examples, others, **options):
        stats = plain.learn(data, resources=examples, not_resources=others, **options).stats
        return stats["fits"], stats["minimal"], stats["size"]

    plain, calls = reasoner("simple"), []
    for n in range(24):
        links = (
            inputs.triples(3, NAMES, [":p", ":q"], ["1", "2", "3"]) + ":a :p _:x . :b :p _:y . :c :p _:z . "
        )
        links += (
            inputs.triples(6, [":d", ":e"], [":p", ":q"], ["1", "2", "3", *BLANKS]) + ":d :p :e . :e :q 1 . "
        )
        data = inputs.graph(4, links, ("1", "3"), (":p", ":q", "a"))
        given = ([":a", ":b"], [":c"]) if n % 2 else ([":a", ":b", ":d"], [":c", ":e"])
        calls.append(partial(figures, data, *given, depth=1 + (n % 3 > 0), conjunctive=n % 4 == 3))
    return calls


def cluster(reasoner, inputs):
    """What the chosen clusters are worth. The tables are too tangled for the greedy choice to be the best."""

    def worth(keeps, runs, top):
        groups = choose(keeps, runs, top, Call(plain._knowledge, plain._settings)).groups
        return sum(runs[t] * (50 + keeps[one][t] // 2) for one, members in groups.items() for t in members)

    plain, pick, calls = reasoner("simple"), inputs.pick, []
    for n in range(40):
        keeps = [{pick(range(14)): pick([4, 20, 60, 100]) for _ in range(5)} for _ in range(14)]
        calls.append(partial(worth, keeps, [pick([1, 2, 3]) for _ in range(14)], 2 + n % 3))
    return calls


PROBES = {
    probe.__name__: probe
    for probe in (
        *(cover_graph, cover_query, stand_ins, background, homomorphism),
        *(common, difference, rewriting, learn, cluster),
    )
}
