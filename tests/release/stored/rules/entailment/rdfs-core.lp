% The ten RDFS rules about subclasses, subproperties, domains and ranges.
% They are those of El Hassad, Goasdoué and Jaudoin, Table 2.
%
% Rules run over generalized triples: a literal may be a subject, and a blank node a property.

% rdfs2: the subject of a property is in its domain.
triple(S, "rdf:type", C) :- triple(P, "rdfs:domain", C), triple(S, P, _).

% rdfs3: the value of a property is in its range.
triple(O, "rdf:type", C) :- triple(P, "rdfs:range", C), triple(_, P, O).

% rdfs5: subPropertyOf is transitive.
triple(P, "rdfs:subPropertyOf", R) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:subPropertyOf", R).

% rdfs7: what holds by a property holds by its superproperties.
triple(S, Q, O) :- triple(P, "rdfs:subPropertyOf", Q), triple(S, P, O).

% rdfs9: a member of a class is a member of its superclasses.
triple(X, "rdf:type", D) :- triple(C, "rdfs:subClassOf", D), triple(X, "rdf:type", C).

% rdfs11: subClassOf is transitive.
triple(C, "rdfs:subClassOf", E) :- triple(C, "rdfs:subClassOf", D), triple(D, "rdfs:subClassOf", E).

% ext1: a superclass of a domain is a domain.
triple(P, "rdfs:domain", D) :- triple(P, "rdfs:domain", C), triple(C, "rdfs:subClassOf", D).

% ext2: a superclass of a range is a range.
triple(P, "rdfs:range", D) :- triple(P, "rdfs:range", C), triple(C, "rdfs:subClassOf", D).

% ext3: a property inherits the domains of its superproperties.
triple(P, "rdfs:domain", C) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:domain", C).

% ext4: a property inherits the ranges of its superproperties.
triple(P, "rdfs:range", C) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:range", C).
