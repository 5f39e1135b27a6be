% owl-rl, and the OWL 2 RL rules that conclude "false" (OWL 2 Profiles, section 4.3), under their names there.
%
% Datatypes are not looked into as far as the standard does: see the end of this file.

#include "owl-rl.lp".

% ---- Lists ----

% listed-members: listed(H, L, E) for each cell L, with element E, of a list H that ends in rdf:nil.
listing(H, H) :- triple(_, ("owl:members"; "owl:distinctMembers"), H).
listing(H, N) :- listing(H, L), triple(L, "rdf:rest", N).
ends(L) :- listing(_, L), triple(L, "rdf:rest", "rdf:nil").
ends(L) :- ends(N), triple(L, "rdf:rest", N).
listed(H, L, E) :- listing(H, L), ends(L), triple(L, "rdf:first", E).

% listed-twice: two cells of the list H hold the same thing, classes that share X, or properties that share a pair.
% These helpers keep a long list from being paired with itself.
same_as_listed(H, L, Y, Z) :- listed(H, L, Y), triple(Y, "owl:sameAs", Z).
listed_same(H, Y, Z) :- same_as_listed(H, L, Y, Z), listed(H, M, Z), L != M.
in_listed(H, L, C, X) :- listed(H, L, C), triple(X, "rdf:type", C).
listed_overlap(H, C, D, X) :- in_listed(H, L, C, X), in_listed(H, M, D, X), L != M.
by_listed(H, L, P, X, Y) :- listed(H, L, P), triple(X, P, Y).
listed_coincide(H, P, Q, X, Y) :- by_listed(H, L, P, X, Y), by_listed(H, M, Q, X, Y), L != M.

% ---- Equality (table 4) ----

% eq-diff1: nothing is both the same as another and different from it.
:- triple(X, "owl:sameAs", Y), triple(X, "owl:differentFrom", Y).

% eq-diff2: no two members of an owl:AllDifferent are the same,
:- triple(X, "rdf:type", "owl:AllDifferent"), triple(X, "owl:members", H),
    listed_same(H, Y, Z), triple(Y, "owl:sameAs", Z).

% eq-diff3: whichever property lists them.
:- triple(X, "rdf:type", "owl:AllDifferent"), triple(X, "owl:distinctMembers", H),
    listed_same(H, Y, Z), triple(Y, "owl:sameAs", Z).

% ---- Properties (table 5) ----

% prp-irp: an irreflexive property links nothing to itself.
:- triple(P, "rdf:type", "owl:IrreflexiveProperty"), triple(X, P, X).

% prp-asyp: an asymmetric property never holds both ways.
:- triple(P, "rdf:type", "owl:AsymmetricProperty"), triple(X, P, Y), triple(Y, P, X).

% prp-pdw: disjoint properties share no pair,
:- triple(P, "owl:propertyDisjointWith", Q), triple(X, P, Y), triple(X, Q, Y).

% prp-adp: nor do two members of an owl:AllDisjointProperties.
:- triple(A, "rdf:type", "owl:AllDisjointProperties"), triple(A, "owl:members", H),
    listed_coincide(H, P, Q, X, Y), triple(X, P, Y), triple(X, Q, Y).

% prp-npa1: what a negative assertion denies does not hold, of an individual
:- triple(A, "owl:sourceIndividual", X), triple(A, "owl:assertionProperty", P),
    triple(A, "owl:targetIndividual", Y), triple(X, P, Y).

% prp-npa2: or of a value.
:- triple(A, "owl:sourceIndividual", X), triple(A, "owl:assertionProperty", P),
    triple(A, "owl:targetValue", Y), triple(X, P, Y).

% ---- Classes (table 6) ----

% cardinality-zero: the spellings are those of cardinality-one.
zero("\"0\"^^xsd:nonNegativeInteger"; "\"0\"^^xsd:integer"; "\"0\"^^xsd:int"; "\"0\"^^xsd:long").

% cls-nothing2: owl:Nothing has no member.
:- triple(X, "rdf:type", "owl:Nothing").

% cls-com: nothing is in a class and in its complement.
:- triple(C, "owl:complementOf", D), triple(X, "rdf:type", C), triple(X, "rdf:type", D).

% cls-maxc1: where no value is allowed, there is none;
:- zero(N), triple(R, "owl:maxCardinality", N), triple(R, "owl:onProperty", P),
    triple(X, "rdf:type", R), triple(X, P, _).

% cls-maxqc1: none in the class, if the restriction names one,
:- zero(N), triple(R, "owl:maxQualifiedCardinality", N), triple(R, "owl:onProperty", P),
    triple(R, "owl:onClass", C), triple(X, "rdf:type", R), triple(X, P, Y), triple(Y, "rdf:type", C).

% cls-maxqc2: and none at all, if that class is owl:Thing.
:- zero(N), triple(R, "owl:maxQualifiedCardinality", N), triple(R, "owl:onProperty", P),
    triple(R, "owl:onClass", "owl:Thing"), triple(X, "rdf:type", R), triple(X, P, _).

% ---- Class axioms (table 7) ----

% cax-dw: disjoint classes share no member,
:- triple(C, "owl:disjointWith", D), triple(X, "rdf:type", C), triple(X, "rdf:type", D).

% cax-adc: nor do two members of an owl:AllDisjointClasses.
:- triple(A, "rdf:type", "owl:AllDisjointClasses"), triple(A, "owl:members", H),
    listed_overlap(H, C, D, X), triple(X, "rdf:type", C), triple(X, "rdf:type", D).

% ---- Datatypes (table 8) ----

% value-spaces: datatypes of two families share no value, and some hold no negative number.
family("xsd:decimal", ("xsd:decimal"; "xsd:integer"; "xsd:long"; "xsd:int"; "xsd:short"; "xsd:byte")).
family("xsd:decimal", ("xsd:positiveInteger"; "xsd:nonPositiveInteger"; "xsd:negativeInteger")).
family("xsd:decimal", D) :- unsigned(D).
family("xsd:string", ("xsd:string"; "xsd:normalizedString"; "xsd:token"; "xsd:language")).
family("xsd:string", ("xsd:Name"; "xsd:NCName"; "xsd:NMTOKEN")).
family("xsd:dateTime", ("xsd:dateTime"; "xsd:dateTimeStamp")).
family(D, D) :- single(D).
single("rdf:langString"; "xsd:float"; "xsd:double"; "xsd:boolean"; "xsd:hexBinary"; "xsd:base64Binary"; "xsd:anyURI").
foreign(D, E) :- family(F, D), family(G, E), F != G.
unsigned("xsd:nonNegativeInteger"; "xsd:unsignedLong"; "xsd:unsignedInt"; "xsd:unsignedShort"; "xsd:unsignedByte").

% misfits: the literal L is given a datatype D that does not hold its value.
misfit(L, D) :- triple(L, "rdf:type", D), has_datatype(L, E), foreign(D, E).
misfit(L, D) :- triple(L, "rdf:type", D), unsigned(D), value_less(L, 0).
misfit(L, D) :- triple(L, "rdf:type", D), D = "xsd:positiveInteger", value_less(L, 1).
misfit(L, D) :- triple(L, "rdf:type", D), D = "xsd:nonPositiveInteger", value_less(0, L).
misfit(L, D) :- triple(L, "rdf:type", D), D = "xsd:negativeInteger", value_less(-1, L).

% dt-not-type: no literal is given, as by a range, a datatype of another family, or of another sign.
% Other bounds, fractions and lexical forms are not checked.
:- triple(_, P, L), triple(L, "rdf:type", D), misfit(L, D), P != "owl:sameAs".

% dt-diff: two values, one less than the other, are not the same, as a functional property would make them.
:- triple(X, "owl:sameAs", Y), value_less(X, Y).
