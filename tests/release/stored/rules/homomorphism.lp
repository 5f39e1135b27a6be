% Simple entailment: is there a homomorphism from a pattern into a target?
% Graph entailment, query containment and every step of pruning ask this question.
%
% Given:  pattern(S, P, O) and target(S, P, O);
%         candidate(X, Y) for each unknown X of the pattern and each term Y that it may map to.
%         An answer variable has one candidate: its counterpart in the target.
% Result: one model for each homomorphism, with maps(X, Y) for each unknown X.

% choose: each unknown maps to one of its candidates.
1 { maps(X, Y) : candidate(X, Y) } 1 :- pattern_term(X), is_unknown(X).

% pattern-term: the terms of the pattern.
pattern_term(S; P; O) :- pattern(S, P, O).

% image-of-unknown: an unknown goes where it was mapped.
image(X, Y) :- maps(X, Y).
% image-of-constant: a constant stays what it is.
image(C, C) :- pattern_term(C), is_constant(C).

% matched: the image of a pattern triple is in the target.
matched(S, P, O) :- pattern(S, P, O), image(S, S1), image(P, P1), image(O, O1), target(S1, P1, O1).

% all-matched: that holds for every one.
:- pattern(S, P, O), not matched(S, P, O).

#show maps/2.
