% Nodes with the same types, and strong equivalence among the nodes without a type.
% Čebirić, Goasdoué and Manolescu, Definition 21.
%
% Given:  triple(S, P, O), data_triple(S, P, O) and data_node(N); see parts/nodes.lp.
% Result: key(N, K): equivalent nodes have the same set of keys.
%         link(A, B): A and B count as one key, and a linked node is a key of itself.

% types: a node with types is known by those alone.
key(N, type(C)) :- data_node(N), triple(N, "rdf:type", C).

% untyped: the rules below speak of the other nodes only.
untyped(N) :- data_node(N), not triple(N, "rdf:type", _).

% source-clique: properties that share a subject are in one clique, which is a key of that subject.
link(subject(N), out(P)) :- untyped(N), data_triple(N, P, _).
key(N, subject(N)) :- untyped(N), data_triple(N, _, _).

% target-clique: likewise for properties that share a value.
link(value(N), in(P)) :- untyped(N), data_triple(_, P, N).
key(N, value(N)) :- untyped(N), data_triple(_, _, N).
