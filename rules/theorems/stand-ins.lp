% With its stand-ins, a graph that says something about literals is legal and entails the same legal graphs.
% Such a graph is made here from a legal one, by putting literals in the place of blank nodes and properties.

graph(g).
no_rules.
scope(0).
terms(1, 1, 3).
blind_cases(4, 0).
cases(40).

blank(X) :- triple(g, X, _, _), is_unknown(X).

% instance: it entails g, with one literal or with two.
instance(replaced(g, X, "v")) :- blank(X).
instance(replaced(replaced(g, X, "v"), Y, "w")) :- blank(X), blank(Y), X != Y.

% odd: a literal or a blank node is a property in it.
odd(replaced(replaced(g, X, "v"), P, ("w"; X))) :- blank(X), triple(g, _, P, _).

made(G) :- instance(G).
made(G) :- odd(G).

% loses-nothing
:- instance(G), not simply_entails(legal(G), g).
% adds-nothing
:- made(G), not simply_entails(G, legal(G)).
% legal
:- made(G), not is_legal(legal(G)).

% nontrivial
nontrivial :- instance(_).
