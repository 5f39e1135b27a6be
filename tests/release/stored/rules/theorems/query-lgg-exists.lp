% Any two queries with as many answer variables have an lgg.
% El Hassad, Goasdoué and Jaudoin, Theorem 6, denies this for some sets of rules, such as the empty one.
known_false.

query(q1; q2).
no_rules.

% generalizable
:- not generalization(_).
