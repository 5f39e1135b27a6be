% What two resources have in common (after Colucci, Donini and Di Sciascio, Common Subsumers in RDF):
% the part of the cover that is reached from the pair of them, breadth first.
%
% Given:  left(S, P, O) and left_root(A)     the relevant triples of the saturated data, and one resource;
%                                            or the result so far, and its root
%         right(S, P, O) and right_root(B)   the relevant triples, and the next resource
%         depth(D), and incoming and any_property if those options are on
% Result: cover(S, P, O) and cover_root(R). Each pair(X, Y) becomes one blank node or variable.

% root: the two resources. They give an unknown even if they are one, so that a query can ask for it.
root(A, B) :- left_root(A), right_root(B).
cover_root(pair(A, B)) :- root(A, B).

% start: the root is reached in no steps.
reached(A, B, 0) :- root(A, B).
% open: a pair is described if it is reached in fewer steps than the depth.
open(X, Y, K) :- reached(X, Y, K), depth(D), K < D.

% same-property: the outgoing triples of an open pair are paired by their property,
forward(X, P, O1, Y, P, O2) :- open(X, Y, _), left(X, P, O1), right(Y, P, O2).
% any-property: or each with each.
forward(X, P1, O1, Y, P2, O2) :- any_property, open(X, Y, _), left(X, P1, O1), right(Y, P2, O2).

% incoming: likewise the incoming triples. A class does not lead on to all of its members,
backward(S1, P, X, S2, P, Y) :- incoming, open(X, Y, _), left(S1, P, X), right(S2, P, Y), P != "rdf:type".
% incoming-at-root: unless the resources themselves are classes.
backward(S1, P, X, S2, P, Y) :- incoming, open(X, Y, 0), left(S1, P, X), right(S2, P, Y).
% incoming-any-property
backward(S1, P1, X, S2, P2, Y) :- incoming, any_property, open(X, Y, _), left(S1, P1, X), right(S2, P2, Y).

% step: the other ends of two paired triples are one step further.
reached(O1, O2, K + 1) :- open(X, Y, K), forward(X, _, O1, Y, _, O2).
reached(S1, S2, K + 1) :- open(X, Y, K), backward(S1, _, X, S2, _, Y).

% paired: in either direction.
paired(S1, P1, O1, S2, P2, O2) :- forward(S1, P1, O1, S2, P2, O2).
paired(S1, P1, O1, S2, P2, O2) :- backward(S1, P1, O1, S2, P2, O2).

% meet: the terms at the same place of two paired triples.
meet(S1, S2; P1, P2; O1, O2) :- paired(S1, P1, O1, S2, P2, O2).
% same: a constant generalizes itself.
same(C, C) :- meet(C, C), is_constant(C), not root(C, C).
general(C, C, C) :- same(C, C).
% name-pair: any other two terms give an unknown, the same one wherever they meet.
general(X, Y, pair(X, Y)) :- meet(X, Y), not same(X, Y).

% cover: one triple for each two paired triples. Their property stays, even if it is the one resource itself,
cover(S, P, O) :- not any_property, paired(S1, P, O1, S2, P, O2), general(S1, S2, S), general(O1, O2, O).
% cover-any-property: unless properties are generalized too.
cover(S, P, O) :-
    any_property, paired(S1, P1, O1, S2, P2, O2),
    general(S1, S2, S), general(P1, P2, P), general(O1, O2, O).


% What is written. A shared constant's own description is needed until the last resource has been added and
% the cover has been pruned. Then only what bears on the root is kept. The rest is true of the data whatever
% the root stands for, so the query has the same answers without it.
%
% Given:  final(S, P, O) and final_root(R), the last cover; incoming
% Result: written(S, P, O)

% about: the output is about the root, and about each unknown that it mentions.
about(R) :- final_root(R).
about(S) :- written(S, _, _), is_unknown(S).
about(P) :- written(_, P, _), is_unknown(P).
about(O) :- written(_, _, O), is_unknown(O).

% written: each triple that holds one of them, even a link that runs back to it from a constant.
written(S, P, O) :- about(S), final(S, P, O).
written(S, P, O) :- about(P), final(S, P, O).
written(S, P, O) :- about(O), final(S, P, O).
