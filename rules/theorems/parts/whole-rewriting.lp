% The rewriting of ?s ?p ?o gives all that follows. That query rests on every rule, so it goes wrong, or is refused,
% wherever rewriting.lp takes a part of the schema for data. A claim includes this file and says asked(G, Whole),
% where Whole is the graph G with the ontology.
graph(g).
scope(0).
cases(16).
designed_cases(1000).

% judged: some schemas allow no rewriting, such as those that let the data make two terms equal.
judged(G, Whole) :- asked(G, Whole), is_rewritable_as_shipped(any_triple, G).
excluded :- not judged(g, _).

follows(G, S, P, O) :- judged(G, Whole), triple(closure(Whole), S, P, O), not is_literal(S), is_iri(P).

% exists: an edit of rewriting.lp loses no rewriting.
:- judged(G, _), not is_rewritable(any_triple, G).
% keeps-answers
:- follows(G, S, P, O), not rewritten_answer(any_triple, G, (S, P, O)).
% adds-no-answers
:- judged(G, _), rewritten_answer(any_triple, G, (S, P, O)), not follows(G, S, P, O).

% nontrivial: it takes reasoning.
nontrivial :- judged(G, Whole), follows(G, S, P, O), not triple(Whole, S, P, O).
