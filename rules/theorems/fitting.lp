% The smallest fit of `learn` finds the examples and no counterexample, and no smaller query does.
% Sizes up to three are tried, and held against a plain count of all trees. It takes three examples for a range
% to beat a union, and two counterexamples for two conditions on ?x to be needed.
prefix("ex", "http://example.org/").

graph(g).
resource("ex:a"; "ex:b"; "ex:c"; "ex:y"; "ex:z").
property("rdf:type").
no_rules.
scope(0).
terms(2, 0, 1).
blind_cases(3, 4).
cases(120).

% asked: a shape and a depth.
asked("union", 1..2; "conjunctive", 2).

found(Shape, D, fitting(Shape, g, D, "ex:a", "ex:b", "ex:c", "ex:y", "ex:z")) :- asked(Shape, D).
least(Shape, D, N) :- asked(Shape, D), least_fit(Shape, g, D, "ex:a", "ex:b", "ex:c", "ex:y", "ex:z", N).

% fits
:- found(_, _, Q), exists(Q), R = ("ex:a"; "ex:b"; "ex:c"), not finds(Q, g, R).
:- found(_, _, Q), finds(Q, g, ("ex:y"; "ex:z")).
% smallest
:- found(Shape, D, Q), least(Shape, D, N), not size(Q, N).
:- found(Shape, D, Q), size(Q, N), not least(Shape, D, N).
% one-part
:- found("conjunctive", _, Q), answer_variable(Q, 2, _).

% nontrivial: one condition is not enough.
nontrivial :- least(_, _, N), N > 1.
