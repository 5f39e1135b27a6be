% A saturation holds what the input entails, and what it adds to the ontology.
% El Hassad, Goasdoué and Jaudoin, Definition 3. The other claims rest on saturations.
#include "parts/saturation.lp".

graph_or_query(d).
property("rdf:type").
scope(1).
terms(1, 1, 1).
cases(60).

judged(d).
% typed: also with a datatype as a range, whose members a graph keeps.
judged(with(d, P, "rdfs:range", "xsd:string")) :- size(d, 1), triple(d, _, P, _), is_iri(P), not is_query(d).
