% The clusters that account for the most of a log: the choice behind `cluster --top N`.
% A candidate is a query that some templates entail: one template's own, or what several have in common.
%
% Given:  at_most(N)
%         runs(T, R)      the queries of template T ran R times
%         keeps(C, T, K)  T entails candidate C, which keeps K percent of what T says
% Result: chosen(C), and worth(C, T, W). Each template joins the chosen candidate that is worth most to it,
%         and is unclustered if none is worth anything.

% worth: a query counts half for being in a cluster, and half for how much of it the cluster keeps.
% A cluster that keeps less than a tenth says too little. One that says only  ?s ?p ?o  keeps nothing.
worth(C, T, 50 + K / 2) :- keeps(C, T, K), K >= 10.

% choose: at most N candidates.
{ chosen(C) : worth(C, _, _) } N :- at_most(N).

% level: the worths that are on offer to a template,
level(T, W) :- worth(_, T, W).
% step: each with the next one below it.
step(T, W, V) :- level(T, W), V = #max { U : level(T, U), U < W; 0 }.

% reach: a template gets the worth of its best chosen candidate,
reaches(T, W) :- chosen(C), worth(C, T, W).
% reach-below: which is the sum of the steps up to there.
reaches(T, V) :- reaches(T, W), step(T, W, V).

% most: the worth of all queries together is as great as can be.
#maximize { R * (W - V), T, W : reaches(T, W), step(T, W, V), runs(T, R) }.

#show chosen/1.
#show worth/3.
