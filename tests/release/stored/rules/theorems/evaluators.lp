% clingo and pyDatalog find the same saturations and the same covers.
% Both run the rules that pyDatalog can express; `verify` names the others.

graph_or_query(d1; d2).
ontology(o).
interchangeable.
terms(1, 0, 1).
cases(24).

#const full = cover(saturation(d1), saturation(d2)).

% same-saturation
:- input(D), not identical(by_clingo(saturation(D)), by_pydatalog(saturation(D))).

% same-cover
:- exists(by_clingo(full)), not identical(by_clingo(full), by_pydatalog(full)).
:- exists(by_pydatalog(full)), not exists(by_clingo(full)).

% nontrivial
nontrivial :- size(by_clingo(full), N), N > 0.
