% What it takes to be an lgg of all inputs (El Hassad, Goasdoué and Jaudoin, Definitions 1 and 5).
% A claim includes this file and says claimed_lgg(L).
#defined claimed_lgg/1.

% generalizes: every input entails it.
:- claimed_lgg(L), exists(L), input(D), not entails(D, L).

% least: if the inputs have any generalization, it exists and entails them all.
:- claimed_lgg(L), generalization(H), not entails(L, H).

% nontrivial: the inputs have something in common.
nontrivial :- generalization(H), size(H, N), N > 0.
