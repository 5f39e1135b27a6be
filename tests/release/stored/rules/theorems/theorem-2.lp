% Without rules, the cover graph of two graphs is an lgg of them.
% El Hassad, Goasdoué and Jaudoin, Theorem 2.
#include "parts/lgg.lp".

graph(g1; g2).
no_rules.
interchangeable.

claimed_lgg(cover(g1, g2)).
