% The joins that close a graph under a shipped rule set give the closure that clingo grounds.

graph(g).
scope(1).
terms(1, 1, 1).
cases(40).

% same-closure
:- not identical(closure(g), grounded_closure(g)).
