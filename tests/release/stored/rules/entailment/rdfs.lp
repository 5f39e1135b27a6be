% RDFS entailment (RDF 1.1 Semantics, section 9), recognizing the datatypes xsd:string and rdf:langString.
%
% The rules ext1 to ext4 of rdfs-core are not part of it. Add that set to get them.

#include "rdf.lp".

% rdfs1: the recognized datatypes are datatypes.
triple(("xsd:string"; "rdf:langString"), "rdf:type", "rdfs:Datatype").

% rdfs2: the subject of a property is in its domain.
triple(S, "rdf:type", C) :- triple(P, "rdfs:domain", C), triple(S, P, _).

% rdfs3: the value of a property is in its range.
triple(O, "rdf:type", C) :- triple(P, "rdfs:range", C), triple(_, P, O).

% rdfs4a: every subject is a resource.
triple(S, "rdf:type", "rdfs:Resource") :- triple(S, _, _).

% rdfs4b: every value is a resource.
triple(O, "rdf:type", "rdfs:Resource") :- triple(_, _, O).

% rdfs5: subPropertyOf is transitive.
triple(P, "rdfs:subPropertyOf", R) :- triple(P, "rdfs:subPropertyOf", Q), triple(Q, "rdfs:subPropertyOf", R).

% rdfs6: subPropertyOf is reflexive.
triple(P, "rdfs:subPropertyOf", P) :- triple(P, "rdf:type", "rdf:Property").

% rdfs7: what holds by a property holds by its superproperties.
triple(S, Q, O) :- triple(P, "rdfs:subPropertyOf", Q), triple(S, P, O).

% rdfs8: the members of any class are resources.
triple(C, "rdfs:subClassOf", "rdfs:Resource") :- triple(C, "rdf:type", "rdfs:Class").

% rdfs9: a member of a class is a member of its superclasses.
triple(X, "rdf:type", D) :- triple(C, "rdfs:subClassOf", D), triple(X, "rdf:type", C).

% rdfs10: subClassOf is reflexive.
triple(C, "rdfs:subClassOf", C) :- triple(C, "rdf:type", "rdfs:Class").

% rdfs11: subClassOf is transitive.
triple(C, "rdfs:subClassOf", E) :- triple(C, "rdfs:subClassOf", D), triple(D, "rdfs:subClassOf", E).

% rdfs12: each container property implies membership.
triple(P, "rdfs:subPropertyOf", "rdfs:member") :- triple(P, "rdf:type", "rdfs:ContainerMembershipProperty").

% rdfs13: the members of a datatype are literals.
triple(D, "rdfs:subClassOf", "rdfs:Literal") :- triple(D, "rdf:type", "rdfs:Datatype").

% rdfs-axioms: the domains, ranges and hierarchy of the RDF and RDFS vocabularies.
triple(("rdf:type"; "rdf:value"; "rdfs:member"), "rdfs:domain", "rdfs:Resource").
triple(("rdfs:seeAlso"; "rdfs:isDefinedBy"; "rdfs:comment"; "rdfs:label"), "rdfs:domain", "rdfs:Resource").
triple(("rdfs:domain"; "rdfs:range"; "rdfs:subPropertyOf"), "rdfs:domain", "rdf:Property").
triple("rdfs:subClassOf", "rdfs:domain", "rdfs:Class").
triple(("rdf:subject"; "rdf:predicate"; "rdf:object"), "rdfs:domain", "rdf:Statement").
triple(("rdf:first"; "rdf:rest"), "rdfs:domain", "rdf:List").
triple(("rdf:type"; "rdfs:domain"; "rdfs:range"; "rdfs:subClassOf"), "rdfs:range", "rdfs:Class").
triple("rdfs:subPropertyOf", "rdfs:range", "rdf:Property").
triple(("rdf:subject"; "rdf:predicate"; "rdf:object"; "rdf:first"), "rdfs:range", "rdfs:Resource").
triple(("rdf:value"; "rdfs:member"; "rdfs:seeAlso"; "rdfs:isDefinedBy"), "rdfs:range", "rdfs:Resource").
triple("rdf:rest", "rdfs:range", "rdf:List").
triple(("rdfs:comment"; "rdfs:label"), "rdfs:range", "rdfs:Literal").
triple(("rdf:Alt"; "rdf:Bag"; "rdf:Seq"), "rdfs:subClassOf", "rdfs:Container").
triple("rdfs:ContainerMembershipProperty", "rdfs:subClassOf", "rdf:Property").
triple("rdfs:Datatype", "rdfs:subClassOf", "rdfs:Class").
triple("rdfs:isDefinedBy", "rdfs:subPropertyOf", "rdfs:seeAlso").

% rdfs-containers: the axioms about rdf:_1, rdf:_2 and so on.
triple("rdf:_1", "rdf:type", "rdfs:ContainerMembershipProperty").
triple("rdf:_1", ("rdfs:domain"; "rdfs:range"), "rdfs:Resource").
triple(P, "rdf:type", "rdfs:ContainerMembershipProperty") :- is_container_property(P).
triple(P, ("rdfs:domain"; "rdfs:range"), "rdfs:Resource") :- is_container_property(P).
