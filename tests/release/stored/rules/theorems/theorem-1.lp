% An lgg of graphs always exists, and is unique up to entailment.
% El Hassad, Goasdoué and Jaudoin, Theorem 1. The lgg here is the pruned one that `logic-lgg lgg` writes.
#include "parts/lgg.lp".

graph(g1; g2).
ontology(o).
interchangeable.
terms(1, 1, 2).
cases(60).

claimed_lgg(lgg(g1, g2)).

% unique: lggs that were found in other ways are equivalent to it.
:- not equivalent(lgg(g1, g2), core_lgg(g1, g2)).
:- not equivalent(lgg(g1, g2), cover(saturation(g1), saturation(g2))).
