% The shortcut also gives the typed weak summary of the saturation.
% Property 5 of Čebirić, Goasdoué and Manolescu denies this: the rules may type only one of two nodes that were merged.
known_false.

graph(g).
vocabulary("rdf:type").
terms(2, 0, 1).
cases(5000).

% hypothesis: the shortcut holds for the untyped kind.
excluded :- not admits_shortcut("weak", g).

% shortcut
:- not identical(shortcut("typed-weak", g), quotient("typed-weak", saturation(g))).
