% Under OWL 2 RL, the rewriting of ?s ?p ?o gives all that follows.
#include "parts/whole-rewriting.lp".
prefix("ex", "http://example.org/").

under_rules("owl-rl").

asked(g, g).
% below: also with a class between a property and its kind.
asked(G, G) :- triple(g, P, "rdf:type", Kind), triple(g, _, P, _),
    G = with(with(replaced(g, Kind, "ex:kind"), "ex:kind", "rdfs:subClassOf", Kind), "ex:kind", "rdf:type", "owl:Class").
