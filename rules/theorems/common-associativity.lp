% What three resources have in common does not depend on which two are taken first.
% The first result must keep the descriptions of the constants in it, so it is a subsumer, not what is written.
#include "parts/resources.lp".
prefix("ex", "http://example.org/").

resource("ex:a"; "ex:b"; "ex:c").

% grouping
grouping(D, common(data, D, subsumer(data, D, "ex:a", "ex:b"), "ex:c")) :- depth(D).
grouping(D, common(data, D, "ex:a", subsumer(data, D, "ex:b", "ex:c"))) :- depth(D).

% associative
:- grouping(D, Result), not simply_equivalent(Result, common(data, D, "ex:a", "ex:b", "ex:c")).

% nontrivial
nontrivial :- size(common(data, 2, "ex:a", "ex:b", "ex:c"), N), N > 0.
