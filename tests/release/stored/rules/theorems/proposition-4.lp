% The cover query has exactly as many patterns as the product of the queries' sizes.
% El Hassad, Goasdoué and Jaudoin, Proposition 4. Its bound on time is no matter for small cases.

query(q1; q2).
no_rules.
interchangeable.
terms(1, 0, 2).

% product
:- size(q1, N1), size(q2, N2), size(cover(q1, q2), N), N != N1 * N2.

% nontrivial
nontrivial :- exists(cover(q1, q2)).
