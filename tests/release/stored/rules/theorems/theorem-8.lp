% Two saturated queries have a cover query just if the queries have an lgg, and then it is one.
% El Hassad, Goasdoué and Jaudoin, Theorem 8.
#include "parts/lgg.lp".

query(q1; q2).
ontology(o).
interchangeable.
terms(1, 1, 2).

claimed_lgg(cover(saturation(q1), saturation(q2))).
