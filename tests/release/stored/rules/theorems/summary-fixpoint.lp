% A summary is its own summary.
#include "parts/kinds.lp".

% fixpoint: a summary node goes by the name of its least member, so isomorphic here means identical.
:- kind(K), not identical(quotient(K, summary(K, g)), summary(K, g)).
