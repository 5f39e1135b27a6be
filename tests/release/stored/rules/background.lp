% Saturation with background knowledge (El Hassad, Goasdoué and Jaudoin, Definition 3 and Algorithm 6).
% The ontology O is used to draw conclusions about an input X, but does not become part of it.
%
% Given:  stated(S, P, O)      X itself
%         alone(S, P, O)       the closure of X under the entailment rules
%         together(S, P, O)    the closure of X and O
%         background(S, P, O)  the closure of O (empty without --ontology)
%         query                if X is a query
%         xsd_term(D)          each IRI in the namespace of XML Schema
% Result: saturated(S, P, O), generalized triples.

% own: what the input entails by itself, even if the ontology says so too.
follows(S, P, O) :- alone(S, P, O).

% gained: what the input adds to the ontology.
follows(S, P, O) :- together(S, P, O), not background(S, P, O).

% xsd-datatype: the classes whose members are literals are those of XML Schema,
datatype(D) :- xsd_term(D).
% rdf-datatype: those that RDF defines,
datatype("rdfs:Literal"; "rdf:langString"; "rdf:XMLLiteral"; "rdf:HTML"; "rdf:PlainLiteral"; "rdf:JSON").
% declared-datatype: and those that the input or the ontology declares.
datatype(D) :- follows(_, "rdf:type", D), together(D, "rdf:type", "rdfs:Datatype").

% literal-subject: no store holds a triple about a literal, so a query with such a pattern has no answers.
unmatchable(S, P, O) :- query, follows(S, P, O), is_literal(S).
% literal-property: nor one with a literal as its property.
unmatchable(S, P, O) :- query, follows(S, P, O), is_literal(P).
% typed-value: nor the type of a literal, as in  ?name a xsd:string.
unmatchable(S, "rdf:type", D) :- query, follows(S, "rdf:type", D), datatype(D).

% stated: the input is kept whole.
saturated(S, P, O) :- stated(S, P, O).
% derived: all else that follows, if a store can match it.
saturated(S, P, O) :- follows(S, P, O), not unmatchable(S, P, O).
