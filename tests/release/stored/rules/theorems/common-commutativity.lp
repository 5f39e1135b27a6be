% What two resources have in common does not depend on their order.
#include "parts/resources.lp".
prefix("ex", "http://example.org/").

resource("ex:a"; "ex:b").
terms(0, 0, 1).

% commutative
:- depth(D), not simply_equivalent(common(data, D, "ex:a", "ex:b"), common(data, D, "ex:b", "ex:a")).

% nontrivial
nontrivial :- size(common(data, 2, "ex:a", "ex:b"), N), N > 0.
