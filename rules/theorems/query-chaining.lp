% An lgg of the lgg of two queries and of a third always generalizes all three.
% This is Proposition 3 of El Hassad, Goasdoué and Jaudoin as they state it. The second step saturates the first
% lgg, which may add what q1 or q2 does not entail. `logic-lgg lgg` with three queries does not saturate again.
known_false.

query(q1; q2; q3).
ontology(o).
terms(1, 0, 1).
cases(5000).

#const first = lgg(q1, q2).

% suspect: only then can it fail, and this is quicker to see.
suspect :- Q = (q1; q2), exists(first), not entails(Q, saturation(first)).
excluded :- not suspect.

% generalizes
:- input(Q), exists(lgg(first, q3)), not entails(Q, lgg(first, q3)).
