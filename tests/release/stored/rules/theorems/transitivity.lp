% Entailment between queries with an ontology is transitive.
% El Hassad, Goasdoué and Jaudoin assume this in the proof of Proposition 3. But a saturation leaves out what
% the ontology says by itself, so a query about the schema can entail another, and yet not its saturation.
known_false.

query(q1; q2).
ontology(o).
terms(1, 1, 2).
cases(10000).

% where-to-look: at queries for something that the ontology states.
excluded :- not simply_entails(o, q1).
excluded :- size(o, N), N < 2.
% ordinary: an ontology that redefines its own properties gives counterexamples that are harder to read.
excluded :- triple(o, _, P, _), triple(o, P, _, _).

% transitive: every query entails its saturation.
:- entails(q1, q2), entails(q2, saturation(q2)), not entails(q1, saturation(q2)).
