% The saturation of a query leaves out just the derived patterns that only a literal could match.
% Its cases are full of ranges, datatypes and literals in odd places.
#include "parts/saturation.lp".
prefix("ex", "http://example.org/").

query(d).
property("rdf:type"; "rdfs:range"; "rdfs:subPropertyOf").
in_ontology("ex:given", "rdf:type", "rdfs:Datatype").
scope(0).
terms(0, 1, 2).
blind_cases(5, 0).
cases(160).

judged(d).
% declared: also with a range of its own as a datatype.
judged(with(d, C, "rdf:type", "rdfs:Datatype")) :- triple(d, _, "rdfs:range", C), is_iri(C).

% oddity: and, for a query of one pattern, with each way to such a pattern: a datatype of each origin as the
% range of its property, a literal as its value, and a literal as a superproperty.
oddity(P, "rdfs:range", ("xsd:string"; "ex:given"; "rdfs:Literal"; "rdf:langString")) :- only(_, P).
oddity(P, "rdfs:range", ("rdf:XMLLiteral"; "rdf:HTML"; "rdf:PlainLiteral"; "rdf:JSON")) :- only(_, P).
oddity(P, "rdfs:subPropertyOf", "\"v\"") :- only(_, P).
only(S, P) :- size(d, 1), triple(d, S, P, O), is_iri(P), is_unknown(O).
judged(with(d, S, P, O)) :- oddity(S, P, O).
judged(with(with(d, S, P, "\"v\""), P, "rdfs:range", P)) :- only(S, P).

% nontrivial
nontrivial :- unmatchable(D, S, P, O), not triple(D, S, P, O).
