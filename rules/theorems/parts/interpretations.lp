% Small interpretations of RDF and RDFS in which a class is a set of things, and a property a set of pairs
% (RDF 1.1 Semantics, section 9). The four schema properties hold just if the sets are so related.
%
% Given:  other(X)         the things beside those that the core vocabulary names
% Result: holds(S, P, O)   one model for each interpretation. Those of axioms.lp are assumed to hold.

schema("rdfs:subClassOf"; "rdfs:subPropertyOf"; "rdfs:domain"; "rdfs:range").
core_property("rdf:type"; "rdfs:member").
core_property(P) :- schema(P).
core(P) :- core_property(P).
core("rdfs:Resource"; "rdfs:Class"; "rdf:Property"; "rdfs:Literal").
core("rdfs:Datatype"; "rdfs:ContainerMembershipProperty").

thing(X) :- core(X).
thing(X) :- other(X).
verb(P) :- core_property(P).
verb(P) :- other(P).

% pairs: a property is any set of them.
{ holds(S, P, O) } :- thing(S), verb(P), thing(O).

member(X, C) :- holds(X, "rdf:type", C).
class(C) :- member(C, "rdfs:Class").
property(P) :- member(P, "rdf:Property").
subject(P, S) :- holds(S, P, _).
value(P, O) :- holds(_, P, O).

% breaks: some member or pair speaks against a schema triple.
breaks(C, "rdfs:subClassOf", D) :- member(X, C), thing(D), not member(X, D).
breaks(P, "rdfs:subPropertyOf", Q) :- holds(S, P, O), verb(Q), not holds(S, Q, O).
breaks(P, "rdfs:domain", C) :- subject(P, S), thing(C), not member(S, C).
breaks(P, "rdfs:range", C) :- value(P, O), thing(C), not member(O, C).

% about: what each schema property relates.
about(C, "rdfs:subClassOf", D) :- class(C), class(D).
about(P, "rdfs:subPropertyOf", Q) :- property(P), property(Q).
about(P, ("rdfs:domain"; "rdfs:range"), C) :- property(P), class(C).

% just-if
:- schema(P), holds(S, P, O), not about(S, P, O).
:- holds(S, P, O), breaks(S, P, O).
:- about(S, P, O), not breaks(S, P, O), not holds(S, P, O).

% resources: everything is one.
:- thing(X), not member(X, "rdfs:Resource").
% properties: they alone have pairs.
:- subject(P, _), not property(P).
:- property(P), not verb(P).
% datatypes
:- member(D, "rdfs:Datatype"), not holds(D, "rdfs:subClassOf", "rdfs:Literal").
% containers
:- member(P, "rdfs:ContainerMembershipProperty"), not holds(P, "rdfs:subPropertyOf", "rdfs:member").

% small: the sets that a counterexample shows have no more in them than they must.
#heuristic holds(S, P, O) : core(S), other(P), thing(O). [2, false]
#heuristic holds(S, P, O) : other(S), other(P), core(O). [2, false]
#heuristic holds(S, P, O) : other(S), other(P), other(O). [1, false]
#heuristic holds(X, "rdf:type", C) : thing(X), other(C). [1, false]

#show.
