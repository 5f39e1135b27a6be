% No choice of as many clusters is worth more than the one that `cluster --top` makes.
% A graph stands for the table to choose from: a triple says that a candidate keeps so many percent of a
% template, and a template ran once for each of its triples.
prefix("ex", "http://example.org/").

graph(g).
property("ex:s"; "ex:t").
no_rules.
scope(0).
terms(4, 0, 0).
blind_cases(24, 5).
cases(40).

% asked: of `cluster --top`, and of cluster.lp without the greedy choice that the command starts from.
asked(N, clusters(("command"; "program"), N, g)) :- N = 1..2.

% worth: as cluster.lp defines it. The numbers 1 to 5 stand for these percentages.
percent(1, 9; 2, 10; 3, 36; 4, 64; 5, 100).
keeps(C, T, K) :- triple(g, C, T, L), integer_value(L, N), percent(N, K).
worth(C, T, 50 + K / 2) :- keeps(C, T, K), K >= 10, K = #max { M : keeps(C, T, M) }.
runs(T, R) :- worth(_, T, _), R = #count { C, L : triple(g, C, T, L) }.

% other: any one or two candidates, and the most that they are worth to a template.
other(1, C, C) :- worth(C, _, _).
other(2, C, D) :- worth(C, _, _), worth(D, _, _), C != D.
offer(C, D, T, W) :- other(_, C, D), runs(T, _), W = #max { V : worth((C; D), T, V); 0 }.

gets(Choice, T, W) :- asked(_, Choice), runs(T, _), W = #max { V : triple(Choice, C, T, _), worth(C, T, V); 0 }.
total(Choice, Sum) :- asked(_, Choice), Sum = #sum { R * W, T : gets(Choice, T, W), runs(T, R) }.

% few
:- asked(N, Choice), #count { C : triple(Choice, C, _, _) } > N.
% worthwhile
:- N = 1..2, triple(clusters("command", N, g), C, T, _), not worth(C, T, _).
% best
:- asked(N, Choice), other(N, C, D), total(Choice, Sum), Sum < #sum { R * W, T : offer(C, D, T, W), runs(T, R) }.

% nontrivial: a second cluster pays.
nontrivial :- asked(1, One), asked(2, Two), total(One, Less), total(Two, More), Less < More.
