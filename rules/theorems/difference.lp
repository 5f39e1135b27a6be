% Without the triples that `diff` lists, an input follows from the other; and none of them can be put back.

graph_or_query(d1; d2).
ontology(o).
scope(0).
terms(1, 0, 2).
blind_cases(4, 0).
cases(80).

#const rest = undisputed(d1, d2).

% hypothesis: no pattern can show that only d1 asks for one answer twice.
excluded :- answer_variable(d1, 1, X), answer_variable(d1, 2, X).

listed(S, P, O) :- triple(d1, S, P, O), not triple(rest, S, P, O).

% enough
:- not entails(d2, rest).
% needed
:- listed(S, P, O), entails(d2, with(rest, S, P, O)).

% nontrivial: some triples are listed, and some are not.
nontrivial :- listed(_, _, _), size(rest, N), N > 0.
