% An lgg of the lgg of two graphs and of a third is an lgg of all three.
% El Hassad, Goasdoué and Jaudoin, Proposition 1.
#include "parts/lgg.lp".

graph(g1; g2; g3).
interchangeable.
terms(1, 0, 2).
cases(32).

% chained: in two steps.
claimed_lgg(lgg(lgg(g1, g2), g3)).
% at-once: as `logic-lgg lgg` does it, which saturates only the inputs.
claimed_lgg(lgg(g1, g2, g3)).
