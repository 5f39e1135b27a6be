% What every interpretation says about a term (RDF 1.1 Semantics, sections 8 and 9).
% It is stated apart from the rule sets, since they are judged by it.
%
% Given:  mentioned(T), and xsd_term(T) if it is in the namespace of XML Schema
% Result: axiom(S, P, O), about that term and the terms that these triples lead to.

% signature: a property, with its domain and its range.
signature("rdf:type", "rdfs:Resource", "rdfs:Class").
signature(("rdfs:domain"; "rdfs:range"), "rdf:Property", "rdfs:Class").
signature("rdfs:subClassOf", "rdfs:Class", "rdfs:Class").
signature("rdfs:subPropertyOf", "rdf:Property", "rdf:Property").
signature(("rdf:subject"; "rdf:predicate"; "rdf:object"), "rdf:Statement", "rdfs:Resource").
signature("rdf:first", "rdf:List", "rdfs:Resource").
signature("rdf:rest", "rdf:List", "rdf:List").
signature(("rdfs:label"; "rdfs:comment"), "rdfs:Resource", "rdfs:Literal").
signature(("rdf:value"; "rdfs:member"; "rdfs:seeAlso"; "rdfs:isDefinedBy"), "rdfs:Resource", "rdfs:Resource").
signature(P, "rdfs:Resource", "rdfs:Resource") :- is_container_property(P).

fact(P, "rdfs:domain", D; P, "rdfs:range", R) :- signature(P, D, R).
fact(P, "rdf:type", "rdfs:ContainerMembershipProperty") :- is_container_property(P).
fact("rdf:nil", "rdf:type", "rdf:List").
fact(("rdf:Alt"; "rdf:Bag"; "rdf:Seq"), "rdfs:subClassOf", "rdfs:Container").
fact("rdfs:ContainerMembershipProperty", "rdfs:subClassOf", "rdf:Property").
fact("rdfs:Datatype", "rdfs:subClassOf", "rdfs:Class").
fact("rdfs:isDefinedBy", "rdfs:subPropertyOf", "rdfs:seeAlso").

% datatypes: those of XML Schema and RDF are recognized. OWL 2 counts rdfs:Literal among them.
fact(D, "rdf:type", "rdfs:Datatype") :- xsd_term(D).
fact(("rdf:langString"; "rdf:XMLLiteral"; "rdf:HTML"; "rdf:PlainLiteral"), "rdf:type", "rdfs:Datatype").
fact(("rdf:JSON"; "rdfs:Literal"), "rdf:type", "rdfs:Datatype").
% literals: each stands for a member of its datatype.
fact(L, "rdf:type", (D; "rdfs:Literal")) :- has_datatype(L, D).

axiom(S, P, O) :- mentioned(S), fact(S, P, O).
axiom(S, P, O) :- axiom(_, _, S), fact(S, P, O).
