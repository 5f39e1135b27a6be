% Building only the parts of the cover that hold a difference of each input keeps the lgg.
% `logic-lgg lgg` does so where it pays; here it always does, and is held against the whole cover.

graph_or_query(d1; d2).
ontology(o).
interchangeable.
terms(1, 0, 1).
cases(120).

#const aligned = aligned_lgg(saturation(d1), saturation(d2)).
#const full = cover(saturation(d1), saturation(d2)).

% same-lgg
:- exists(full), not simply_equivalent(aligned, full).

% nontrivial: there was something to save.
nontrivial :- size(full, N), size(aligned, M), M < N.
