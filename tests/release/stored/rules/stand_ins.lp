% A saturated graph as legal RDF, without losing what it says about literals.
%
% Rules derive triples that RDF cannot write: from  a p "x"  and  p rdfs:range C  follows  "x" rdf:type C.
% A generalization can still say that through a blank node, so the cover must see it.
%
% Given:  saturated(S, P, O), generalized triples.
% Result: legal(S, P, O), which entails the same legal graphs. Each stand_in(L) becomes one blank node.

% described: a literal that something is said about.
described(L) :- saturated(L, P, _), is_literal(L), is_iri(P).

% plain: a legal triple stays.
legal(S, P, O) :- saturated(S, P, O), is_iri(P), not is_literal(S).

% outgoing: the stand-in says what was said about the literal.
legal(stand_in(L), P, O) :- saturated(L, P, O), is_iri(P), described(L).

% incoming: whatever has the literal as a value also has its stand-in.
legal(S, P, stand_in(L)) :- saturated(S, P, L), is_iri(P), not is_literal(S), described(L).

% between: both at once.
legal(stand_in(K), P, stand_in(L)) :- saturated(K, P, L), is_iri(P), described(K), described(L).
