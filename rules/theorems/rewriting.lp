% On a store that does no reasoning, a rewritten query has the answers that the query has under entailment.
% The store is Oxigraph. The schema triples of the graph count as part of the ontology, and it holds the others.

query(q).
graph(g).
ontology(o).
scope(2).
terms(0, 0, 1).
cases(60).

#const whole = merge(g, o).

% exists: the rules and the ontology of the summaries' shortcut always allow one.
:- admits_shortcut("weak", whole), not is_rewritable(q, g).

% keeps-answers
:- is_rewritable(q, g), legal_answer(q, whole, Row), not rewritten_answer(q, g, Row).
% adds-no-answers
:- rewritten_answer(q, g, Row), not legal_answer(q, whole, Row).

% nontrivial: there is an answer, and it takes reasoning.
nontrivial :- rewritten_answer(q, g, _), not simply_entails(g, q).
