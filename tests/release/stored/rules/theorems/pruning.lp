% Pruning a graph or a query keeps equivalence, and leaves nothing redundant.

graph_or_query(d).
ontology(o).
scope(1).
terms(1, 1, 2).
cases(72).

% equivalent: at both levels.
:- not equivalent(core(d), d).
:- not equivalent(pruned(d), d).

% lean: no triple of the core can go under simple entailment.
:- triple(core(d), S, P, O), simply_entails(without(core(d), S, P, O), d).

% minimal: after full pruning the rules and the ontology give none back either.
:- triple(pruned(d), S, P, O), entails(without(pruned(d), S, P, O), d).

% nontrivial: something went.
nontrivial :- size(d, N), size(pruned(d), M), M < N.
