% A smallest query that fits: a union of trees about ?x that finds every example and no counterexample.
% Its size is its number of conditions, which are triple patterns and comparisons.
%
% Given:  data(S, P, O)                    the relevant triples of the saturated data, around the resources
%         has_literals(P)                  some value of P is a literal, anywhere in the data
%         example(X), counterexample(X)
%         at_most(A, B)                    for numbers and dates of the data: A <= B, as SPARQL has it
%         depth(D)                         how many steps a pattern may be from ?x
%         conjunctive                      if that option is on
%         size(N)                          1, then 2, and so on, until there is a model
% Result: one model for each query of that size. Its conditions are numbered from 1 to N:
%         part(I, K)         condition I is about ?x, in the part that begins with condition K
%         below(I, J)        condition I is about the variable that condition J leads to
%         follows(I, P, W)   it is a triple pattern with property P, read forwards (W = 0) or backwards (W = 1)
%         ends(I, C)         that pattern leads to the constant C, not to a variable
%         bounds(I, V, U)    it is a comparison: at least V (U = 0) or at most V (U = 1)

condition(1..N) :- size(N).

% edge: a triple can be read in both directions.
edge(S, P, 0, O) :- data(S, P, O).
edge(O, P, 1, S) :- data(S, P, O).

% place: each condition is about ?x in one part, or about the end of an earlier one.
1 { part(I, 1..I); below(I, 1..I - 1) } 1 :- condition(I).
:- part(_, K), not part(K, K).

% kind: each is a triple pattern or a comparison. A pattern may end in a constant.
1 { follows(I, P, W) : edge(_, P, W, _); bounds(I, V, 0..1) : at_most(V, V) } 1 :- condition(I).
{ ends(I, C) : edge(_, _, _, C), is_constant(C) } 1 :- condition(I).
:- ends(I, _), bounds(I, _, _).

% variable: only the variable at the end of a pattern has conditions.
:- below(_, J), ends(J, _).
:- below(_, J), bounds(J, _, _).

% depth: a pattern is at most so many steps from ?x.
steps(I, 1) :- part(I, _).
steps(I, K + 1) :- below(I, J), steps(J, K).
:- follows(I, _, _), steps(I, K), depth(D), K > D.

% members: a class leads on to its members only if it is ?x.
:- below(I, _), follows(I, "rdf:type", 1).

% values: no pattern steps back from a variable that may be a literal.
:- below(I, J), follows(I, _, 1), follows(J, P, 0), has_literals(P).

% conjunctive: a basic graph pattern has one part and no comparison.
:- conjunctive, part(K, K), K > 1.
:- conjunctive, bounds(_, _, _).

% meets: a node meets a comparison, or has an edge that meets a pattern.
meets(X, I) :- bounds(I, V, 0), at_most(V, X).
meets(X, I) :- bounds(I, V, 1), at_most(X, V).
meets(X, I) :- follows(I, P, W), edge(X, P, W, Y), reaches(I, Y).

% reaches: a pattern may end in its constant, or in any node that meets the conditions below it.
node(X) :- edge(X, _, _, _).
reaches(I, C) :- ends(I, C).
reaches(I, Y) :- condition(I), node(Y), not ends(I, _), meets(Y, J) : below(J, I), J > I.

% answer: a resource that meets all conditions of some part.
resource(X) :- example(X).
resource(X) :- counterexample(X).
answer(X) :- resource(X), part(K, K), meets(X, I) : part(I, K).

% fits: every example is an answer, and no counterexample.
:- example(X), not answer(X).
:- counterexample(X), answer(X).

#show part/2.
#show below/2.
#show follows/3.
#show ends/2.
#show bounds/3.
