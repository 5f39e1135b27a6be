% The search for a homomorphism finds one just if there is one.
% `verify` has a search of its own to tell.

graph_or_query(d1; d2).
no_rules.
scope(0).
terms(1, 0, 3).
blind_cases(4, 0).
cases(120).

% pair: d1 maps into itself, whatever the case.
pair(d1, (d2; d1)).

% complete
:- pair(A, B), simply_entails(A, B), not exists(image(B, A)).
% sound
:- pair(A, B), exists(image(B, A)), not simply_entails(A, B).
% into
:- pair(A, B), triple(image(B, A), S, P, O), not triple(A, S, P, O).

% nontrivial
nontrivial :- simply_entails(d1, d2).
