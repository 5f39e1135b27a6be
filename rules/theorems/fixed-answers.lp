% Where VALUES fixes an answer of two queries, their cover query keeps it just if it is the same.
prefix("ex", "http://example.org/").

query(q1; q2).
no_rules.
scope(0).
cases(24).

fixed(Q, C, replaced(Q, X, C)) :- input(Q), answer_variable(Q, 1, X), C = ("ex:y"; "ex:z").
covered(C, A, B) :- fixed(q1, "ex:y", A), fixed(q2, C, B).

% kept
:- covered("ex:y", A, B), exists(cover(q1, q2)), not answer_variable(cover(A, B), 1, "ex:y").
% generalizes
:- covered(_, A, B), exists(cover(A, B)), Q = (A; B), not simply_entails(Q, cover(A, B)).

% nontrivial
nontrivial :- covered(_, A, B), exists(cover(A, B)).
