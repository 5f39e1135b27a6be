% A query and its saturation have the same answers on a graph that holds the ontology.
% El Hassad, Goasdoué and Jaudoin, Theorem 4. An entailed Boolean query has one answer, the empty tuple.

query(q).
graph(g).
ontology(o).
terms(1, 0, 2).

#const data = merge(g, o).

% keeps-answers
:- answer(q, data, Row), not answer(saturation(q), data, Row).
% adds-no-answers
:- answer(saturation(q), data, Row), not answer(q, data, Row).

% nontrivial: there is an answer to lose.
nontrivial :- answer(q, data, _).
