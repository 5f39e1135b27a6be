% A structural query that has an answer on a saturated graph has one on its summary.
% Proposition 1 of Čebirić, Goasdoué and Manolescu. A structural query names only properties and classes.
% structure(G) is the most specific one that G answers, so it stands for them all.
#include "parts/kinds.lp".

#const asked = structure(saturation(g)).

% written: the summary that `logic-lgg summarize` writes, as it stands.
:- kind(K), not simply_entails(summary(K, g), asked).

% saturated-later: the summary of the explicit triples, with the rules, under the paper's assumptions.
:- kind(K), admits_shortcut("weak", g), not entails(quotient(K, g), asked).
