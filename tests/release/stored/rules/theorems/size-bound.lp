% A pruned lgg is no larger than its largest input.
% El Hassad, Goasdoué and Jaudoin say so after Corollaries 1 and 2. It is false even without rules.
known_false.

graph(g1; g2).
no_rules.
interchangeable.
cases(10000).

% bounded
:- size(g1, N1), size(g2, N2), size(lgg(g1, g2), N), N > N1, N > N2.
