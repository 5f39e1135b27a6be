% An lgg of the lgg of two queries and of a third is an lgg of all three, where entailment is transitive.
% El Hassad, Goasdoué and Jaudoin, Proposition 3. The paper has no such hypothesis: see query-chaining.
#include "parts/lgg.lp".

query(q1; q2; q3).
ontology(o).
interchangeable.
terms(0, 0, 2).
cases(24).

#const first = lgg(q1, q2).

% intransitive: a query entails the first lgg, but not all that follows from it.
intransitive :- Q = (q1; q2), entails(Q, first), not entails(Q, saturation(first)).

% chained: in two steps.
claimed_lgg(lgg(first, q3)) :- not intransitive.
% at-once: as `logic-lgg lgg` does it, which saturates only the inputs and needs no hypothesis.
claimed_lgg(lgg(q1, q2, q3)).
