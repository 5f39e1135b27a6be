prefix("ex", "http://example.org/").

% sibling: monotone, but homomorphisms do not preserve it.
triple(A, "ex:q", B) :- triple(A, "ex:p", V), triple(B, "ex:p", V), A != B.

% valued: uses the builtins both ways.
triple(V, "rdf:type", "ex:A") :- triple(_, "ex:q", V), not is_literal(V).
triple(V, "rdf:type", "ex:B") :- is_unknown(V).
