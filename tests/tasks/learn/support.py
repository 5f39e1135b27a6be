"""Short ways to learn, and Oxigraph as the judge of what a written query finds."""

import pyoxigraph
from rdflib import Graph

from logic_lgg import Reasoner

PREFIXES = """@prefix : <urn:x:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
PLAIN = Reasoner(rules="simple")


def graph(text):
    return Graph().parse(data=PREFIXES + text, format="turtle")


def oxigraph(text):
    store = pyoxigraph.Store()
    store.load(PREFIXES + text, pyoxigraph.RdfFormat.TURTLE)
    return store


def answers(store, query):
    return {row["x"].value for row in store.query(query) if isinstance(row["x"], pyoxigraph.NamedNode)}


def iris(names):
    return [f"urn:x:{name}" for name in (names.split() if isinstance(names, str) else names)]


def agrees(result, store, examples, counterexamples):
    """Whether the written query has the errors and the matches that were reported."""
    found = answers(store, result.serialize("sparql"))
    matches = {str(match) for match in result.matches if ":" in match}
    return (set(examples) - found, set(counterexamples) & found, found - {*examples, *counterexamples}) == (
        set(result.stats["missed"]),
        set(result.stats["let_in"]),
        matches,
    )


def learn(text, examples, counterexamples="", reasoner=PLAIN, **options):
    examples, counterexamples = iris(examples), iris(counterexamples)
    result = reasoner.learn(
        graph(text), resources=examples, not_resources=counterexamples, matches=True, **options
    )
    assert agrees(result, oxigraph(text), examples, counterexamples)
    return result


def body(result):
    """The query's pattern on one line."""
    text = result.serialize("sparql").partition("WHERE {")[2].rpartition("}")[0]
    return " ".join(text.split())
