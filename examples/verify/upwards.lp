% upwards: a property inherits the domains of its subproperties. This is wrong.
triple(Q, "rdfs:domain", C) :- triple(P, "rdfs:subPropertyOf", Q), triple(P, "rdfs:domain", C).
