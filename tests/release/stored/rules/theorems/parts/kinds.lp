% The cases and the kinds for claims about summaries.

graph(g).
property("rdf:type").
terms(1, 0, 1).
cases(48).

% untyped: a pair is a bisimulation with a depth.
untyped("weak"; "strong"; "fw"; "bw"; "fb"; ("fb", 1)).
% typed
typed("typed-weak"; "typed-strong"; "typed-fw"; "typed-bw"; "typed-fb").

kind(K) :- untyped(K).
kind(K) :- typed(K).

% nontrivial: some nodes merge.
nontrivial :- not identical(quotient("fw", g), g).
nontrivial :- not identical(quotient("weak", g), g).
