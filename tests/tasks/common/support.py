"""Short ways to ask what resources have in common."""

from rdflib import Graph
from rdflib.compare import isomorphic

from logic_lgg import Reasoner
from tests.support import EXAMPLES

PREFIXES = """@prefix : <urn:x:> . @prefix o: <http://o.example/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix dbo: <http://dbpedia.org/ontology/> . @prefix dbp: <http://dbpedia.org/property/> .
@prefix dbr: <http://dbpedia.org/resource/> .
"""
FILMS = [EXAMPLES / "films" / "films.ttl", EXAMPLES / "films" / "more.ttl"]
THREE = ["dbr:Bicycle_Thieves", "dbr:The_Hawks_and_the_Sparrows", "dbr:The_Big_Sleep_(1946_film)"]
REASONER = Reasoner()


def graph(text):
    return Graph().parse(data=PREFIXES + text, format="turtle")


def common(text, resources=":a :b", reasoner=REASONER, **options):
    return reasoner.common(graph(text), resources=resources.split(), **options)


def is_graph(result, text):
    return isomorphic(result.graph, graph(text))
