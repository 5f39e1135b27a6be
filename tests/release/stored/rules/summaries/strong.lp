% Strong equivalence: nodes with the same source clique and the same target clique.
% Čebirić, Goasdoué and Manolescu, Definition 15.
%
% Given:  triple(S, P, O), data_triple(S, P, O) and data_node(N); see parts/nodes.lp.
% Result: key(N, K): equivalent nodes have the same set of keys.
%         link(A, B): A and B count as one key, and a linked node is a key of itself.

% source-clique: properties that share a subject are in one clique, which is a key of that subject.
link(subject(N), out(P)) :- data_node(N), data_triple(N, P, _).
key(N, subject(N)) :- data_node(N), data_triple(N, _, _).

% target-clique: likewise for properties that share a value.
link(value(N), in(P)) :- data_node(N), data_triple(_, P, N).
key(N, value(N)) :- data_node(N), data_triple(_, _, N).
