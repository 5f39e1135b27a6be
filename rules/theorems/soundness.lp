% A rule that uses only the vocabulary of RDF and RDFS concludes nothing that could be false.
% It is judged on small interpretations: see parts/interpretations.lp. A rule with any other constant gives
% meaning to a vocabulary of its own, and is left alone.

graph(g).
scope(1).
terms(1, 1, 1).
cases(20).
designed_cases(1000).

% sound: in no interpretation is the graph true and the conclusion false.
:- concludes(g, Rule, S, P, O), exists(countermodel(g, S, P, O)).

% nontrivial
nontrivial :- concludes(g, _, _, _, _).
