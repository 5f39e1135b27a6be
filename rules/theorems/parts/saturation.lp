% What a saturation with the ontology o holds (El Hassad, Goasdoué and Jaudoin, Definition 3), in terms of the
% entailment rules alone. A claim includes this file and says judged(D).
ontology(o).

% follows: by itself, or with the ontology but not from the ontology alone.
follows(D, S, P, O) :- judged(D), triple(closure(D), S, P, O).
follows(D, S, P, O) :- judged(D), triple(closure(merge(D, o)), S, P, O), not triple(closure(o), S, P, O).

% datatype: by its namespace, or by a declaration.
datatype(D, C) :- follows(D, _, "rdf:type", C), is_standard_datatype(C).
datatype(D, C) :- follows(D, _, "rdf:type", C), triple(closure(merge(D, o)), C, "rdf:type", "rdfs:Datatype").

% unmatchable: a query leaves out the derived patterns that only a literal could match.
unmatchable(D, S, P, O) :- follows(D, S, P, O), is_query(D), is_literal((S; P)).
unmatchable(D, S, "rdf:type", C) :- follows(D, S, "rdf:type", C), is_query(D), datatype(D, C).

wanted(D, S, P, O) :- judged(D), triple(D, S, P, O).
wanted(D, S, P, O) :- follows(D, S, P, O), not unmatchable(D, S, P, O).

% sound
:- judged(D), triple(saturation(D), S, P, O), not wanted(D, S, P, O).
% complete
:- wanted(D, S, P, O), not triple(saturation(D), S, P, O).
