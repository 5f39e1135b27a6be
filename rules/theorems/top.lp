% Every input entails what `lgg --top` gives, and that is called least only if it is an lgg.

graph_or_query(d1; d2).
ontology(o).
scope(0).
cases(32).

limit(2; 6).

% generalizes
:- limit(N), input(D), exists(top(N, d1, d2)), not entails(D, top(N, d1, d2)).
% short
:- limit(N), size(top(N, d1, d2), M), M > N.
% least
:- limit(N), is_called_least(N, d1, d2), generalization(H), not entails(top(N, d1, d2), H).

% nontrivial
nontrivial :- limit(N), size(top(N, d1, d2), M), M > 0.
