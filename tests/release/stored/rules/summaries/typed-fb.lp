% Nodes with the same types, and forward and backward bisimilarity among the nodes without a type.
% Čebirić, Goasdoué and Manolescu, Definition 11.
%
% Given:  triple(S, P, O), data_triple(S, P, O) and data_node(N); see parts/nodes.lp.
% Result: key(N, K): equivalent nodes have the same set of keys.
%         step(N, L, M): equivalent nodes have steps with the same labels to equivalent nodes.

% types: a node with types is known by those alone.
key(N, type(C)) :- data_node(N), triple(N, "rdf:type", C).

% untyped: the rules below speak of the other nodes only.
untyped(N) :- data_node(N), not triple(N, "rdf:type", _).

% forward: follow each data triple from its subject.
step(N, out(P), M) :- untyped(N), data_triple(N, P, M).

% backward: follow each data triple from its object.
step(N, in(P), M) :- untyped(N), data_triple(M, P, N).
