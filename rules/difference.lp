% What one graph or query says that another does not entail: the fewest triples without which it maps.
% This is solved together with homomorphism.lp, which says what it is to map.
%
% Given:  stated(S, P, O), the triples of the one side;
%         target(S, P, O), the saturation of the other, and candidate(X, Y), as in homomorphism.lp
% Result: only(S, P, O). Leaving out any one of these would make it no model.

% keep: some of the stated triples make the pattern that has to map.
{ pattern(S, P, O) } :- stated(S, P, O).

% only: the others are the difference.
only(S, P, O) :- stated(S, P, O), not pattern(S, P, O).

% fewest: it is as small as can be.
#minimize { 1, S, P, O : only(S, P, O) }.

#show only/3.
