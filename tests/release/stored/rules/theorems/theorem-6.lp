% An lgg of queries, when it exists, is unique up to entailment.
% El Hassad, Goasdoué and Jaudoin, Theorem 6; for its other half see query-lgg-exists.
% The lgg here is the pruned one that `logic-lgg lgg` writes.
#include "parts/lgg.lp".

query(q1; q2).
ontology(o).
interchangeable.
terms(1, 0, 1).
cases(60).

claimed_lgg(lgg(q1, q2)).

% unique: lggs that were found in other ways are equivalent to it.
other(core_lgg(q1, q2); cover(saturation(q1), saturation(q2))).
:- other(L), exists(L), not equivalent(lgg(q1, q2), L).
