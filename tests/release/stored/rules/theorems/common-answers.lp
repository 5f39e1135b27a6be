% Each resource is an answer of the query for what the resources have in common.
#include "parts/resources.lp".
prefix("ex", "http://example.org/").

resource("ex:a"; "ex:b").
terms(0, 0, 1).

% asked: before and after full pruning.
asked(common(data, D, "ex:a", "ex:b"); pruned(common(data, D, "ex:a", "ex:b"))) :- depth(D).

% answers
:- asked(Q), resource(R), not answer(Q, g, (R,)).

% nontrivial
nontrivial :- size(common(data, 2, "ex:a", "ex:b"), N), N > 0.
