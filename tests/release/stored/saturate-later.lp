% It is enough to saturate the cover of two graphs, instead of the graphs.

graph(g1; g2).

#const early = cover(saturation(g1), saturation(g2)).
#const late = saturation(cover(g1, g2)).

% loses-nothing
:- not entails(late, early).

% nontrivial: the graphs have something in common.
nontrivial :- size(early, N), N > 0.
