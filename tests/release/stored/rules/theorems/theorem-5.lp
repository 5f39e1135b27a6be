% A query has all the answers of a query that entails it, on a graph that holds the ontology.
% El Hassad, Goasdoué and Jaudoin, Theorem 5.

query(q1; q2).
graph(g).
ontology(o).
terms(1, 0, 1).
cases(140).

#const data = merge(g, o).

% hypothesis
excluded :- not entails(q1, q2).

% contains-answers
:- answer(q1, data, Row), not answer(q2, data, Row).

% nontrivial: there is an answer to lose.
nontrivial :- answer(q1, data, _).
