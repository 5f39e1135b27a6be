% The cover graph of two saturated graphs is an lgg of the graphs.
% El Hassad, Goasdoué and Jaudoin, Theorem 3; here also with an ontology as background.
#include "parts/lgg.lp".

graph(g1; g2).
ontology(o).
interchangeable.

claimed_lgg(cover(saturation(g1), saturation(g2))).
