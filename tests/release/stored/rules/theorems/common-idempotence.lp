% What a resource has in common with itself is its own description.
#include "parts/resources.lp".
prefix("ex", "http://example.org/").

resource("ex:a").
terms(0, 0, 1).

% idempotent
:- depth(D), not simply_equivalent(subsumer(data, D, "ex:a", "ex:a"), neighbourhood(data, D, "ex:a")).

% nontrivial
nontrivial :- size(neighbourhood(data, 2, "ex:a"), N), N > 1.
