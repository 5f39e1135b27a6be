% Entailment rules with a schema vocabulary of their own, for the claim rewriting-own-rules.
prefix("own", "http://example.org/own#").

% own-subproperty
triple(X, Q, Y) :- triple(Q, "own:includes", P), triple(X, P, Y).
% own-inverse
triple(Y, Q, X) :- triple(P, "own:reverses", Q), triple(X, P, Y).
% own-subclass
triple(X, "rdf:type", D) :- triple(C, "own:within", D), triple(X, "rdf:type", C).
% own-symmetric
triple(Y, P, X) :- triple(P, "rdf:type", "own:Mutual"), triple(X, P, Y).

% own-ancestor: these are about data, whatever the ontology says with their properties.
triple(X, "own:ancestor", Y) :- triple(X, "own:parent", Y).
% own-alias
triple(X, "own:alias", Y) :- triple(X, "owl:sameAs", Y).
