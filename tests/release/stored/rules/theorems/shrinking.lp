% Shrinking the inputs before the cover keeps the lgg.
% `logic-lgg lgg --prune core` shrinks them; here it is held against the core of the whole cover.

graph_or_query(d1; d2).
ontology(o).
interchangeable.
terms(1, 0, 1).
cases(120).

#const shrunk = core_lgg(d1, d2).
#const full = cover(saturation(d1), saturation(d2)).

% same-core: two cores of equivalent graphs differ only in the names of their unknowns.
:- exists(full), not simply_equivalent(shrunk, core(full)).
:- size(shrunk, N), not size(core(full), N).

% nontrivial: there was something to save.
nontrivial :- size(full, N), size(shrunk, M), M < N.
