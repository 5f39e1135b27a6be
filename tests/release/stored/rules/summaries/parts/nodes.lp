% Which nodes a summary may merge (Čebirić, Goasdoué and Manolescu, Section 2 and Definition 6).
%
% Given:  triple(S, P, O), the graph to summarize, and ontology_term(T) for each term of the --ontology.
% Result: data_node(N) and data_triple(S, P, O), which each equivalence gets along with triple/3.

% schema-property: the four kinds of RDFS constraint.
schema_property("rdfs:subClassOf"; "rdfs:subPropertyOf"; "rdfs:domain"; "rdfs:range").

% schema-node: both ends of a constraint are classes or properties, and are kept.
kept(S) :- triple(S, P, _), schema_property(P).
kept(O) :- triple(_, P, O), schema_property(P).

% class-node: so is whatever has a member,
kept(C) :- triple(_, "rdf:type", C).

% property-node: and whatever serves as a property.
kept(P) :- triple(_, P, _).

% ontology-node: what the ontology names is kept too, so that the ontology still applies to the summary.
kept(T) :- ontology_term(T).

% data-node: any other subject or object, literals included.
data_node(S) :- triple(S, _, _), not kept(S).
data_node(O) :- triple(_, _, O), not kept(O).

% data-triple: a triple that is neither a typing nor a constraint.
data_triple(S, P, O) :- triple(S, P, O), P != "rdf:type", not schema_property(P).
