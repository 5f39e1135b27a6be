% A saturation holds what the input entails, and what it adds to the ontology.
% El Hassad, Goasdoué and Jaudoin, Definition 3. The other claims rest on saturations; this holds them
% against the entailment rules alone.

graph_or_query(d).
ontology(o).
property("rdf:type").
scope(1).
terms(1, 1, 2).
cases(60).

% follows: by itself, or with the ontology but not from the ontology alone.
follows(S, P, O) :- triple(closure(d), S, P, O).
follows(S, P, O) :- triple(closure(merge(d, o)), S, P, O), not triple(closure(o), S, P, O).

% unmatchable: a query leaves out patterns about a literal, and some typings: those with a datatype.
unmatchable(S, P, O) :- is_query(d), follows(S, P, O), is_literal((S; P)).
unmatchable(S, "rdf:type", O) :- is_query(d), follows(S, "rdf:type", O).

% sound
:- triple(saturation(d), S, P, O), not follows(S, P, O).
% complete
:- follows(S, P, O), not unmatchable(S, P, O), not triple(saturation(d), S, P, O).
