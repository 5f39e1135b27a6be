% Weak equivalence: nodes that a chain of shared properties connects.
% Čebirić, Goasdoué and Manolescu, Definition 15.
%
% Given:  triple(S, P, O), data_triple(S, P, O) and data_node(N); see parts/nodes.lp.
% Result: link(A, B): A and B count as one key, and a linked node is a key of itself.

% source: the subjects of one property are equivalent,
link(N, out(P)) :- data_node(N), data_triple(N, P, _).

% target: and so are its values. The nodes that have no link are equivalent too.
link(N, in(P)) :- data_node(N), data_triple(_, P, N).
