% Nodes with the same types, and weak equivalence among the nodes without a type.
% Čebirić, Goasdoué and Manolescu, Definition 19.
%
% Given:  triple(S, P, O), data_triple(S, P, O) and data_node(N); see parts/nodes.lp.
% Result: key(N, K): equivalent nodes have the same set of keys.
%         link(A, B): A and B count as one key, and a linked node is a key of itself.

% types: a node with types is known by those alone.
key(N, type(C)) :- data_node(N), triple(N, "rdf:type", C).

% untyped: the rules below speak of the other nodes only.
untyped(N) :- data_node(N), not triple(N, "rdf:type", _).

% source: the subjects of one property are equivalent,
link(N, out(P)) :- untyped(N), data_triple(N, P, _).

% target: and so are its values. The nodes that have no link are equivalent too.
link(N, in(P)) :- untyped(N), data_triple(_, P, N).
