% The cover graph of two RDF graphs (El Hassad, Goasdoué and Jaudoin, Definition 2).
% The cover of two saturated graphs is their lgg (Theorem 3).
%
% Given:  left(S, P, O) and right(S, P, O), two legal RDF graphs (see stand_ins.lp).
% Result: cover(S, P, O). Each pair(X, Y) in it becomes one blank node, which stands for X and for Y.
%
% Two triples pair up when they have the same property. There is one rule for each way that their subjects
% and objects can agree.

% same: a constant generalizes itself. Blank nodes are local to their graph, so they never agree.
same(C, C) :- is_constant(C).

% both-agree: a triple that both graphs state.
cover(S, P, O) :- left(S, P, O), right(S, P, O), same(S, S), same(O, O).

% subjects-agree: one subject with two values.
cover(S, P, pair(O1, O2)) :- left(S, P, O1), right(S, P, O2), same(S, S), not same(O1, O2).

% objects-agree: two subjects with one value.
cover(pair(S1, S2), P, O) :- left(S1, P, O), right(S2, P, O), not same(S1, S2), same(O, O).

% neither-agrees: only the property is shared.
cover(pair(S1, S2), P, pair(O1, O2)) :- left(S1, P, O1), right(S2, P, O2), not same(S1, S2), not same(O1, O2).
