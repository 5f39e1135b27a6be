% The shortcut also gives the typed weak summary of the saturation.
% Property 5 of Čebirić, Goasdoué and Manolescu denies this: rules may type just one of two merged nodes.
known_false.

graph(g).
property("rdf:type").
terms(2, 0, 1).
cases(10000).

% hypothesis: the shortcut holds for the untyped kind.
excluded :- not admits_shortcut("weak", g).

% shortcut
:- not identical(shortcut("typed-weak", g), quotient("typed-weak", saturation(g))).
