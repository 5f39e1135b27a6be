% All cases of a scope, one for each way of naming their terms. Each model is a case.
%
% Given:  scope(N)                    how many triples a case may have in all
%         input(I)                    each graph and query; 0 is the ontology, which may stay empty
%         may_state(K, I, S, P, O)    choice K puts a triple into I
%         may_answer(K, I, X)         choice K makes X the answer variable of the query I
%         image(G, K, L)              the symmetry G, a renaming of terms or inputs, turns choice K into L
%         needs(I, R)                 the graph I must describe the resource R
%         topic(T)                    the rule whose constants are on offer, if any
%         reserved(C), uses(T, C)     the constants of all rules, and those of the rule T
%         fires(T)                    the premises of the rule T are in an input and the ontology
% Result: chosen(K).

% triples: up to the scope.
{ chosen(K) : may_state(K, _, _, _, _) } N :- scope(N).
% answer: a query is Boolean, or has one answer variable.
{ chosen(K) : may_answer(K, I, _) } 1 :- input(I).

% stated: what the choices amount to.
stated(I, S, P, O) :- chosen(K), may_state(K, I, S, P, O).
answer(I, X) :- chosen(K), may_answer(K, I, X).
mentions(I, (S; P; O)) :- stated(I, S, P, O).

% known: what the rules see of an input.
known(I, S, P, O) :- stated(I, S, P, O), input(I).
known(I, S, P, O) :- stated(0, S, P, O), input(I).

% not-empty
:- input(I), not mentions(I, _).
% answer-in-body
:- answer(I, X), not mentions(I, X).
% same-arity
:- answer(_, _), may_answer(_, I, _), not answer(I, _).
% described
:- needs(I, R), not stated(I, R, _, _).

% on-topic: a rule's constants appear only where it fires. Elsewhere they would act like any other IRI.
used(C) :- mentions(_, C), reserved(C).
belongs(T) :- fires(T), used(_), uses(T, C) : used(C).
:- topic(T), not belongs(T).
% once: a case that suits several rules counts for the first.
:- topic(T), belongs(U), U < T.

% least-of-its-kind: read as a row of bits, a case is at least as large as each of its images.
alike(G, 0) :- image(G, _, _).
alike(G, K) :- alike(G, K - 1), image(G, K, L), chosen(K), chosen(L).
alike(G, K) :- alike(G, K - 1), image(G, K, L), not chosen(K), not chosen(L).
:- alike(G, K - 1), image(G, K, L), not chosen(K), chosen(L).

#show chosen/1.
