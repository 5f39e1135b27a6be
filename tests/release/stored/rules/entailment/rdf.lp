% RDF entailment (RDF 1.1 Semantics, section 8), recognizing the datatypes xsd:string and rdf:langString.
%
% Of the infinitely many container properties, the axioms cover rdf:_1 and those that an input uses.

% rdfD1: a literal is a member of its datatype. This is the form for generalized triples (appendix A there).
triple(L, "rdf:type", "xsd:string") :- has_datatype(L, "xsd:string"), triple(_, _, L).
triple(L, "rdf:type", "rdf:langString") :- has_datatype(L, "rdf:langString"), triple(_, _, L).

% rdfD2: whatever is used as a property is one.
triple(P, "rdf:type", "rdf:Property") :- triple(_, P, _).

% rdf-axioms: the RDF vocabulary.
triple(("rdf:type"; "rdf:subject"; "rdf:predicate"; "rdf:object"), "rdf:type", "rdf:Property").
triple(("rdf:first"; "rdf:rest"; "rdf:value"), "rdf:type", "rdf:Property").
triple("rdf:nil", "rdf:type", "rdf:List").

% rdf-containers: rdf:_1, rdf:_2 and so on are properties.
triple("rdf:_1", "rdf:type", "rdf:Property").
triple(P, "rdf:type", "rdf:Property") :- is_container_property(P).
