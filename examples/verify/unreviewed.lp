% A rule with negation: one more fact about a paper can take its conclusion back.
prefix("ex", "http://example.org/").

% unreviewed: a submitted paper that has no reviewer.
triple(P, "rdf:type", "ex:Unreviewed") :- triple(P, "ex:submittedTo", _), not triple(P, "ex:reviewedBy", _).
