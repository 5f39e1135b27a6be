% No triple of a pruned lgg can go.

graph_or_query(d1; d2).
ontology(o).
interchangeable.
terms(1, 0, 1).
cases(60).

#const result = lgg(d1, d2).
#const full = cover(saturation(d1), saturation(d2)).

% minimal: without it, the rest would not entail the cover any more.
:- triple(result, S, P, O), entails(without(result, S, P, O), full).

% nontrivial: something went.
nontrivial :- size(full, N), size(result, M), M < N.
