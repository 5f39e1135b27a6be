% The cover graph has at most as many triples as the product of the graphs' sizes.
% El Hassad, Goasdoué and Jaudoin, Proposition 2. Its bound on time is no matter for small cases.

graph(g1; g2).
no_rules.
interchangeable.

% bounded
:- size(g1, N1), size(g2, N2), size(cover(g1, g2), N), N > N1 * N2.

% nontrivial: the graphs share a property.
nontrivial :- size(cover(g1, g2), N), N > 0.
