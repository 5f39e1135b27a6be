% Rewriting: a pattern follows from plain data if the data or the closed ontology holds it, or if a rule concludes it
% from premises that follow in turn. Schema premises are looked up in the closed ontology alone. The other premises
% are rewritten like the pattern, until nothing new turns up.
%
% Given:  premise(R, S, P, O)                   each triple in the body of the entailment rule R
%         stated_property(P), stated_class(C)   those that the ontology uses
%         subclass(C, D)                        each rdfs:subClassOf that it states
%         goal(G, I, T), conclusion(R, I, T)    place I of the pattern G, and of the rule's head, holds T
%         tried(G, R)                           the pairs in question
%         variable(T)                           a variable of a pattern or of a rule
% Result: schema_property(P), schema_class(C)   what makes a triple a schema triple; the data must add none
%         relates_terms(P), kind_of_term(C)     what makes a term a class or a property of the ontology
%         applies(G, R), unified(G, R, T, U)    G may be replaced by the premises of R, with T and U made one

% ---- The schema ----

% hierarchy: these stand between classes and properties,
relates_terms("rdfs:subClassOf"; "rdfs:subPropertyOf"; "rdfs:domain"; "rdfs:range").
relates_terms("owl:equivalentClass"; "owl:equivalentProperty"; "owl:inverseOf").
relates_terms("owl:onProperty"; "owl:onClass"; "owl:someValuesFrom"; "owl:allValuesFrom").
% kinds: and these have classes and properties as members.
kind_of_term("rdfs:Class"; "rdf:Property").
kind_of_term(C) :- declared_kind(C).
declared_kind("rdfs:Datatype"; "rdfs:ContainerMembershipProperty").
declared_kind("owl:Class"; "owl:ObjectProperty"; "owl:DatatypeProperty").
declared_kind("owl:TransitiveProperty"; "owl:SymmetricProperty").
declared_kind("owl:FunctionalProperty"; "owl:InverseFunctionalProperty").

% schema-property: a schema triple has one of these properties,
schema_property(P) :- relates_terms(P).
schema_property("owl:intersectionOf"; "owl:unionOf"; "owl:oneOf"; "owl:propertyChainAxiom"; "owl:hasKey").
schema_property("owl:hasValue"; "owl:maxCardinality"; "owl:maxQualifiedCardinality").
% schema-class: or gives a kind that some rule reads, or one below it.
schema_class(C) :- declared_kind(C), premise(_, _, "rdf:type", C).
schema_class(C) :- subclass(C, D), schema_class(D).
schema_class("owl:Nothing") :- schema_class("owl:Class").

% lists: they are schema for rules that read OWL's lists.
schema_property("rdf:first"; "rdf:rest") :- premise(_, _, "owl:intersectionOf", _).
% equality: so is owl:sameAs, for rules that replace a term in any triple.
schema_property("owl:sameAs") :- premise(R, _, "owl:sameAs", _), premise(R, _, P, _), variable(P).

% ranging: a variable that a rule reads as a property or a class.
ranging(R, P) :- premise(R, _, P, _), variable(P).
ranging(R, C) :- premise(R, _, "rdf:type", C), variable(C).
% own-schema: what the ontology says about those, in a vocabulary of its own, is schema too.
schema_property(P) :- premise(R, S, P, _), ranging(R, S), stated_property(P), P != "rdf:type".
schema_property(P) :- premise(R, _, P, O), ranging(R, O), stated_property(P), P != "rdf:type".
schema_class(C) :- premise(R, S, "rdf:type", C), ranging(R, S), stated_class(C).

% ---- One step back ----

% same: the pattern and the conclusion must agree in each place.
same(G, R, T, U) :- tried(G, R), goal(G, I, T), conclusion(R, I, U).
same(G, R, U, T) :- same(G, R, T, U).
same(G, R, T, V) :- same(G, R, T, U), same(G, R, U, V).

% clash: two different constants cannot.
clash(G, R) :- same(G, R, T, U), T != U, not variable(T), not variable(U).

% applies: any other rule is a way to the pattern.
applies(G, R) :- tried(G, R), not clash(G, R).
unified(G, R, T, U) :- applies(G, R), same(G, R, T, U).
