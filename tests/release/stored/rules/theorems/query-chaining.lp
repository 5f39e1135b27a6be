% An lgg of the lgg of two queries and of a third always generalizes all three.
% This is Proposition 3 of El Hassad, Goasdoué and Jaudoin as they state it. The second step saturates the
% first lgg, which may add what q1 does not entail. `logic-lgg lgg` with three queries saturates only once.
known_false.

query(q1; q2; q3).
ontology(o).
terms(1, 0, 1).
cases(10000).

% where-to-look: as for transitivity.
excluded :- not simply_entails(o, q1).
excluded :- size(o, N), N < 2.
excluded :- not simply_entails(q1, q2).

#const chained = lgg(lgg(q1, q2), q3).

% generalizes
:- exists(chained), input(Q), not entails(Q, chained).
