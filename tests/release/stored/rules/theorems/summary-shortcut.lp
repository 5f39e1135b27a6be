% Summarizing, saturating and summarizing again gives the summary of the saturation, for the untyped kinds.
% Theorems 2 to 4 of Čebirić, Goasdoué and Manolescu.
#include "parts/kinds.lp".

% shortcut: under the paper's assumptions on the rules and the graph.
:- kind(K), admits_shortcut(K, g), not identical(shortcut(K, g), quotient(K, saturation(g))).

% written: whichever way `logic-lgg summarize` goes, it arrives there.
:- kind(K), not identical(summary(K, g), quotient(K, saturation(g))).
