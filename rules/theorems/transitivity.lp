% Entailment between queries with an ontology is transitive.
% The proof of Proposition 3 in El Hassad, Goasdoué and Jaudoin assumes this. But a saturation leaves out what the
% ontology says by itself, so a query about the schema can entail another and yet not that one's saturation.
known_false.

query(q1; q2).
ontology(o).
terms(1, 1, 2).
cases(5000).

% hypothesis: the other reason for a gap, a literal, is left to query-chaining.
excluded :- triple(q1, _, _, O), is_literal(O).

% transitive: every query entails its saturation.
:- entails(q1, q2), entails(q2, saturation(q2)), not entails(q1, saturation(q2)).
