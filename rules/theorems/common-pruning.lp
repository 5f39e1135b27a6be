% What two resources have in common has the same answers at every level of pruning.
#include "parts/resources.lp".
prefix("ex", "http://example.org/").

resource("ex:a"; "ex:b").
terms(0, 0, 1).

% whole: the subsumer, in which shared constants keep their descriptions.
whole(D, subsumer(data, D, "ex:a", "ex:b")) :- depth(D).

% written: with --prune none, core and full.
written(D, unpruned_common(data, D, "ex:a", "ex:b")) :- depth(D).
written(D, common(data, D, "ex:a", "ex:b")) :- depth(D).
written(D, pruned(common(data, D, "ex:a", "ex:b"))) :- depth(D).

% no-answer-gained: on the data, or on any graph that holds it.
:- whole(D, W), written(D, Q), not entails(merge(Q, data), W).
% no-answer-lost
:- whole(D, W), written(D, Q), not entails(W, Q).

% nontrivial: something was left out.
nontrivial :- whole(D, W), size(W, N), size(common(data, D, "ex:a", "ex:b"), M), M < N.
