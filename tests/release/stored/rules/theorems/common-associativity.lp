% What three resources have in common does not depend on which two are taken first.
% The first result must keep the descriptions of the constants in it, so it is a whole subsumer.
% Rules come before all this, in the saturation, so the cases do without them.
#include "parts/resources.lp".
prefix("ex", "http://example.org/").

resource("ex:a"; "ex:b"; "ex:c").
no_rules.
scope(3).
terms(0, 0, 1).

% grouping
grouping(D, common(data, D, subsumer(data, D, "ex:a", "ex:b"), "ex:c")) :- depth(D).
grouping(D, common(data, D, "ex:a", subsumer(data, D, "ex:b", "ex:c"))) :- depth(D).

% associative
:- grouping(D, Result), not simply_equivalent(Result, common(data, D, "ex:a", "ex:b", "ex:c")).

% nontrivial
nontrivial :- size(common(data, 2, "ex:a", "ex:b", "ex:c"), N), N > 0.
