% What does each input state that is not common to all?
% Run it with --prune core, so that the lgg spells out all that it says.

% kept: the lgg has the triple, with the same property and value, for a node that stands for its subject.
kept(I, S, P, O) :- lgg(X, P, O), stands_for(X, I, S).
% kept-unknown: a value that has no name in the input need not have one in the lgg.
kept(I, S, P, O) :- lgg(X, P, Y), stands_for(X, I, S), stands_for(Y, I, O), is_unknown(O).

% own: the lgg lost the triple, or says it more vaguely.
not_common(Name, S, P, O) :- stated(I, S, P, O), not kept(I, S, P, O), input(I, Name).

#show not_common/4.
