% The cover query of two queries (El Hassad, Goasdoué and Jaudoin, Definition 6).
% The cover of two saturated queries is their lgg, if they have one (Theorem 8).
%
% Given:  left(S, P, O) and right(S, P, O), the two bodies;
%         left_answer(I, X) and right_answer(I, X), the answer variable at position I of each head.
% Result: cover(S, P, O), the body, and cover_answer(I, X), the head. Each pair(X, Y) becomes one variable.
%         There is no lgg when an answer variable is missing from the body.

% meet-subject: the terms at the same place of two patterns meet.
meet(X, Y) :- left(X, _, _), right(Y, _, _).
% meet-property: unlike triples of graphs, patterns pair up whatever their properties.
meet(X, Y) :- left(_, X, _), right(_, Y, _).
% meet-object
meet(X, Y) :- left(_, _, X), right(_, _, Y).

% same: a constant generalizes itself. Variables are local to their query, so they never agree.
same(C, C) :- is_constant(C).

% keep-constant: the least general term above a constant and itself.
general(C, C, C) :- meet(C, C), same(C, C).
% name-pair: any other two terms give a variable, the same one wherever they meet.
general(X, Y, pair(X, Y)) :- meet(X, Y), not same(X, Y).

% body: one pattern for each two patterns.
cover(S, P, O) :-
    left(S1, P1, O1), right(S2, P2, O2),
    general(S1, S2, S), general(P1, P2, P), general(O1, O2, O).

% head: answer variables pair up by position.
cover_answer(I, pair(X, Y)) :- left_answer(I, X), right_answer(I, Y), not same(X, Y).
% fixed-head: where VALUES gives both heads the same constant, it stays.
cover_answer(I, C) :- left_answer(I, C), right_answer(I, C), same(C, C).
