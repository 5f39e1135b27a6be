% The saturation of a query leaves out just the derived patterns that only a literal could match.
% Its cases are full of ranges, datatypes and literals in odd places.
#include "parts/saturation.lp".

query(d).
property("rdf:type"; "rdfs:range"; "rdfs:subPropertyOf").
scope(0).
terms(0, 1, 2).
blind_cases(5, 0).
cases(160).

% some: naming them brings them into the cases.
some("xsd:string"; "rdfs:Literal").

judged(d).
% declared: also with a range of its own as a datatype.
judged(with(d, C, "rdf:type", "rdfs:Datatype")) :- triple(d, _, "rdfs:range", C), is_iri(C).

% nontrivial
nontrivial :- unmatchable(D, S, P, O), not triple(D, S, P, O).
