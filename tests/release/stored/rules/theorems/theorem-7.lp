% Without rules, two queries have a cover query just if they have an lgg, and then it is one.
% El Hassad, Goasdoué and Jaudoin, Theorem 7.
#include "parts/lgg.lp".

query(q1; q2).
no_rules.
interchangeable.
terms(1, 0, 2).

claimed_lgg(cover(q1, q2)).
