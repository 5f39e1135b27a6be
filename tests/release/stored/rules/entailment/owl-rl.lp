% The OWL 2 RL rules that derive triples (OWL 2 Profiles, section 4.3), under their names there.
%
% Left out: the rules that conclude "false", so an inconsistency goes unnoticed, and the datatype rules
% (table 8), so two literals are the same only if they are written alike.

% ---- Lists ----

% list-cells: link(A, L, E, N) for each cell L of a list that is a value of A, with element E and next cell N.
% H is the head of that list.
takes_list("owl:intersectionOf"; "owl:unionOf"; "owl:oneOf"; "owl:propertyChainAxiom"; "owl:hasKey").
cell(A, H, H) :- takes_list(A), triple(_, A, H).
cell(A, H, N) :- cell(A, H, L), link(A, L, _, N).
link(A, L, E, N) :- cell(A, _, L), triple(L, "rdf:first", E), triple(L, "rdf:rest", N).

% list-members: member(A, C, E) if C has, as a value of A, a list that holds E and ends in rdf:nil.
element(A, L, E) :- link(A, L, E, "rdf:nil").
element(A, L, E) :- link(A, L, E, N), element(A, N, _).
member(A, C, E) :- element(A, L, E), cell(A, H, L), triple(C, A, H).

% ---- Restrictions ----

% restrictions: the restriction R is on the property P, with the class or value C.
some_values(R, P, C) :- triple(R, "owl:someValuesFrom", C), triple(R, "owl:onProperty", P).
all_values(R, P, C) :- triple(R, "owl:allValuesFrom", C), triple(R, "owl:onProperty", P).
has_value(R, P, C) :- triple(R, "owl:hasValue", C), triple(R, "owl:onProperty", P).
at_most_one(R, P) :- one(N), triple(R, "owl:maxCardinality", N), triple(R, "owl:onProperty", P).
at_most_one_of(R, P, C) :-
    one(N), triple(R, "owl:maxQualifiedCardinality", N),
    triple(R, "owl:onProperty", P), triple(R, "owl:onClass", C).

% cardinality-one: the standard has the first spelling only; Turtle's plain 1 is the second.
one("\"1\"^^xsd:nonNegativeInteger"; "\"1\"^^xsd:integer").
one("\"1\"^^xsd:positiveInteger"; "\"1\"^^xsd:int"; "\"1\"^^xsd:long").

% ---- Equality (table 4) ----

% eq-ref: every term is the same as itself.
triple(S, "owl:sameAs", S) :- triple(S, _, _).
triple(P, "owl:sameAs", P) :- triple(_, P, _).
triple(O, "owl:sameAs", O) :- triple(_, _, O).

% eq-sym: sameAs is symmetric.
triple(Y, "owl:sameAs", X) :- triple(X, "owl:sameAs", Y).

% eq-trans: sameAs is transitive.
triple(X, "owl:sameAs", Z) :- triple(X, "owl:sameAs", Y), triple(Y, "owl:sameAs", Z).

% eq-rep-s: a subject may be replaced by an equal.
triple(T, P, O) :- triple(S, "owl:sameAs", T), triple(S, P, O).

% eq-rep-p: so may a property,
triple(S, Q, O) :- triple(P, "owl:sameAs", Q), triple(S, P, O).

% eq-rep-o: and a value.
triple(S, P, T) :- triple(O, "owl:sameAs", T), triple(S, P, O).

% ---- Properties (table 5) ----

% prp-ap: the built-in annotation properties.
triple(("rdfs:label"; "rdfs:comment"; "rdfs:seeAlso"; "rdfs:isDefinedBy"), "rdf:type", "owl:AnnotationProperty").
triple(("owl:deprecated"; "owl:versionInfo"; "owl:priorVersion"), "rdf:type", "owl:AnnotationProperty").
triple(("owl:backwardCompatibleWith"; "owl:incompatibleWith"), "rdf:type", "owl:AnnotationProperty").

% prp-dom: the subject of a property is in its domain.
triple(S, "rdf:type", C) :- triple(P, "rdfs:domain", C), triple(S, P, _).

% prp-rng: the value of a property is in its range.
triple(O, "rdf:type", C) :- triple(P, "rdfs:range", C), triple(_, P, O).

% prp-fp: a functional property has one value for each subject.
functional(X, P, Y) :- triple(P, "rdf:type", "owl:FunctionalProperty"), triple(X, P, Y).
triple(Y, "owl:sameAs", Z) :- functional(X, P, Y), functional(X, P, Z).

% prp-ifp: an inverse functional property has one subject for each value.
identifying(X, P, Z) :- triple(P, "rdf:type", "owl:InverseFunctionalProperty"), triple(X, P, Z).
triple(X, "owl:sameAs", Y) :- identifying(X, P, Z), identifying(Y, P, Z).

% prp-symp: a symmetric property holds both ways.
triple(Y, P, X) :- triple(P, "rdf:type", "owl:SymmetricProperty"), triple(X, P, Y).

% prp-trp: a transitive property spans two steps.
transitive(X, P, Y) :- triple(P, "rdf:type", "owl:TransitiveProperty"), triple(X, P, Y).
triple(X, P, Z) :- transitive(X, P, Y), transitive(Y, P, Z).

% prp-spo1: what holds by a property holds by its superproperties.
triple(S, Q, O) :- triple(P, "rdfs:subPropertyOf", Q), triple(S, P, O).

% prp-spo2: a chain of properties implies a property. path(L, X, Y) follows the chain from cell L to its end.
step(L, N, X, Y) :- link("owl:propertyChainAxiom", L, P, N), triple(X, P, Y).
path(L, X, Y) :- step(L, "rdf:nil", X, Y).
path(L, X, Z) :- step(L, N, X, Y), path(N, Y, Z).
triple(X, P, Y) :- triple(P, "owl:propertyChainAxiom", L), path(L, X, Y).

% prp-eqp1: equivalent properties imply each other, from left to right
triple(S, Q, O) :- triple(P, "owl:equivalentProperty", Q), triple(S, P, O).

% prp-eqp2: and from right to left.
triple(S, P, O) :- triple(P, "owl:equivalentProperty", Q), triple(S, Q, O).

% prp-inv1: inverse properties imply each other's reverse, from left to right
triple(Y, Q, X) :- triple(P, "owl:inverseOf", Q), triple(X, P, Y).

% prp-inv2: and from right to left.
triple(Y, P, X) :- triple(P, "owl:inverseOf", Q), triple(X, Q, Y).

% prp-key: members of a class that share a value of each key property are the same.
% agree(C, L, X, Y) says that they do so for the properties before cell L.
keyed(C, H, X) :- triple(C, "owl:hasKey", H), triple(X, "rdf:type", C).
key_value(L, N, X, Z) :- link("owl:hasKey", L, P, N), triple(X, P, Z).
first_key(C, H, N, X, Z) :- keyed(C, H, X), key_value(H, N, X, Z).
agree(C, N, X, Y) :- first_key(C, H, N, X, Z), first_key(C, H, N, Y, Z).
agree(C, N, X, Y) :- agree(C, L, X, Y), key_value(L, N, X, Z), key_value(L, N, Y, Z).
triple(X, "owl:sameAs", Y) :- agree(_, "rdf:nil", X, Y).

% ---- Classes (table 6) ----

% cls-thing: owl:Thing is a class.
triple("owl:Thing", "rdf:type", "owl:Class").

% cls-nothing1: so is owl:Nothing.
triple("owl:Nothing", "rdf:type", "owl:Class").

% cls-int1: a member of all the classes is in their intersection.
% in_all(L, X) says that X is in those from cell L to the end.
in_one(L, N, X) :- link("owl:intersectionOf", L, C, N), triple(X, "rdf:type", C).
in_all(L, X) :- in_one(L, "rdf:nil", X).
in_all(L, X) :- in_one(L, N, X), in_all(N, X).
triple(X, "rdf:type", C) :- triple(C, "owl:intersectionOf", L), in_all(L, X).

% cls-int2: a member of an intersection is in each of its classes.
triple(X, "rdf:type", D) :- member("owl:intersectionOf", C, D), triple(X, "rdf:type", C).

% cls-uni: a member of one of the classes is in their union.
triple(X, "rdf:type", C) :- member("owl:unionOf", C, D), triple(X, "rdf:type", D).

% cls-svf1: one value in the class meets a someValuesFrom restriction.
sought(R, P, Y) :- some_values(R, P, C), triple(Y, "rdf:type", C).
triple(X, "rdf:type", R) :- sought(R, P, Y), triple(X, P, Y).

% cls-svf2: any value does, if the class is owl:Thing.
triple(X, "rdf:type", R) :- some_values(R, P, "owl:Thing"), triple(X, P, _).

% cls-avf: under an allValuesFrom restriction, each value is in the class.
restricted(X, P, C) :- all_values(R, P, C), triple(X, "rdf:type", R).
triple(Y, "rdf:type", C) :- restricted(X, P, C), triple(X, P, Y).

% cls-hv1: a member of a hasValue restriction has the value,
triple(X, P, Y) :- has_value(R, P, Y), triple(X, "rdf:type", R).

% cls-hv2: and whatever has the value is a member.
triple(X, "rdf:type", R) :- has_value(R, P, Y), triple(X, P, Y).

% cls-maxc2: where one value at most is allowed, all values are the same.
limited(X, P) :- at_most_one(R, P), triple(X, "rdf:type", R).
only_value(X, P, Y) :- limited(X, P), triple(X, P, Y).
triple(Y, "owl:sameAs", Z) :- only_value(X, P, Y), only_value(X, P, Z).

% cls-maxqc3: likewise for the values in a class,
limited_in(X, P, C) :- at_most_one_of(R, P, C), triple(X, "rdf:type", R).
limited_value(X, P, C, Y) :- limited_in(X, P, C), triple(X, P, Y).
only_value_in(X, P, C, Y) :- limited_value(X, P, C, Y), triple(Y, "rdf:type", C).
triple(Y, "owl:sameAs", Z) :- only_value_in(X, P, C, Y), only_value_in(X, P, C, Z).

% cls-maxqc4: and for all values, if the class is owl:Thing.
limited_things(X, P) :- at_most_one_of(R, P, "owl:Thing"), triple(X, "rdf:type", R).
only_thing(X, P, Y) :- limited_things(X, P), triple(X, P, Y).
triple(Y, "owl:sameAs", Z) :- only_thing(X, P, Y), only_thing(X, P, Z).

% cls-oo: an enumeration holds what it lists.
triple(X, "rdf:type", C) :- member("owl:oneOf", C, X).

% ---- Class axioms (table 7) ----

% cax-sco: a member of a class is a member of its superclasses.
triple(X, "rdf:type", D) :- triple(C, "rdfs:subClassOf", D), triple(X, "rdf:type", C).

% cax-eqc1: equivalent classes share their members, from left to right
triple(X, "rdf:type", D) :- triple(C, "owl:equivalentClass", D), triple(X, "rdf:type", C).

% cax-eqc2: and from right to left.
triple(X, "rdf:type", C) :- triple(C, "owl:equivalentClass", D), triple(X, "rdf:type", D).

% ---- Schema vocabulary (table 9) ----

% scm-cls: a class equals itself, and lies between owl:Nothing and owl:Thing.
triple(C, ("rdfs:subClassOf"; "owl:equivalentClass"), C) :- triple(C, "rdf:type", "owl:Class").
triple(C, "rdfs:subClassOf", "owl:Thing") :- triple(C, "rdf:type", "owl:Class").
triple("owl:Nothing", "rdfs:subClassOf", C) :- triple(C, "rdf:type", "owl:Class").

% scm-sco: subClassOf is transitive.
triple(C, "rdfs:subClassOf", E) :- triple(C, "rdfs:subClassOf", D), triple(D, "rdfs:subClassOf", E).

% scm-eqc1: equivalent classes are subclasses of each other,
triple(C, "rdfs:subClassOf", D) :- triple(C, "owl:equivalentClass", D).
triple(D, "rdfs:subClassOf", C) :- triple(C, "owl:equivalentClass", D).

% scm-eqc2: and the other way round.
triple(C, "owl:equivalentClass", D) :- triple(C, "rdfs:subClassOf", D), triple(D, "rdfs:subClassOf", C).

% scm-op: an object property equals itself.
triple(P, ("rdfs:subPropertyOf"; "owl:equivalentProperty"), P) :- triple(P, "rdf:type", "owl:ObjectProperty").

% scm-dp: so does a data property.
triple(P, ("rdfs:subPropertyOf"; "owl:equivalentProperty"), P) :- triple(P, "rdf:type", "owl:DatatypeProperty").

% scm-spo: subPropertyOf is transitive.
triple(P, "rdfs:subPropertyOf", R) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:subPropertyOf", R).

% scm-eqp1: equivalent properties are subproperties of each other,
triple(P, "rdfs:subPropertyOf", Q) :- triple(P, "owl:equivalentProperty", Q).
triple(Q, "rdfs:subPropertyOf", P) :- triple(P, "owl:equivalentProperty", Q).

% scm-eqp2: and the other way round.
triple(P, "owl:equivalentProperty", Q) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:subPropertyOf", P).

% scm-dom1: a superclass of a domain is a domain.
triple(P, "rdfs:domain", D) :- triple(P, "rdfs:domain", C), triple(C, "rdfs:subClassOf", D).

% scm-dom2: a property inherits the domains of its superproperties.
triple(P, "rdfs:domain", C) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:domain", C).

% scm-rng1: a superclass of a range is a range.
triple(P, "rdfs:range", D) :- triple(P, "rdfs:range", C), triple(C, "rdfs:subClassOf", D).

% scm-rng2: a property inherits the ranges of its superproperties.
triple(P, "rdfs:range", C) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:range", C).

% scm-hv: having a value by a property implies having it by a superproperty.
has_value_above(R, Q, Y) :- has_value(R, P, Y), triple(P, "rdfs:subPropertyOf", Q).
triple(R, "rdfs:subClassOf", T) :- has_value_above(R, Q, Y), has_value(T, Q, Y).

% scm-svf1: someValuesFrom widens with its class,
some_of_wider(R, P, D) :- some_values(R, P, C), triple(C, "rdfs:subClassOf", D).
triple(R, "rdfs:subClassOf", T) :- some_of_wider(R, P, D), some_values(T, P, D).

% scm-svf2: and with its property.
some_by_wider(R, Q, C) :- some_values(R, P, C), triple(P, "rdfs:subPropertyOf", Q).
triple(R, "rdfs:subClassOf", T) :- some_by_wider(R, Q, C), some_values(T, Q, C).

% scm-avf1: allValuesFrom widens with its class,
all_of_wider(R, P, D) :- all_values(R, P, C), triple(C, "rdfs:subClassOf", D).
triple(R, "rdfs:subClassOf", T) :- all_of_wider(R, P, D), all_values(T, P, D).

% scm-avf2: but narrows as its property widens.
all_by_wider(R, Q, C) :- all_values(R, P, C), triple(P, "rdfs:subPropertyOf", Q).
triple(T, "rdfs:subClassOf", R) :- all_by_wider(R, Q, C), all_values(T, Q, C).

% scm-int: an intersection is a subclass of each of its classes.
triple(C, "rdfs:subClassOf", D) :- member("owl:intersectionOf", C, D).

% scm-uni: each class of a union is a subclass of it.
triple(D, "rdfs:subClassOf", C) :- member("owl:unionOf", C, D).
