% Nodes are equivalent when they have exactly the same properties: their "characteristic sets".

% property: each property of a node is one of its keys.
key(N, P) :- data_triple(N, P, _).
