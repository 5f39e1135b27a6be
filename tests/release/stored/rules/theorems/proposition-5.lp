% The lgg of two queries with an ontology entails their lgg without it.
% El Hassad, Goasdoué and Jaudoin, Proposition 5. Both are covers, since pruning relies on the ontology.

query(q1; q2).
ontology(o).
interchangeable.
terms(1, 0, 1).

#const informed = cover(saturation(q1), saturation(q2)).
#const plain = without_ontology(informed).

% more-specific: even without the rules.
:- exists(plain), not simply_entails(informed, plain).

% nontrivial: the ontology adds something.
nontrivial :- exists(plain), not simply_entails(plain, informed).
