% Forward bisimilarity: nodes with the same properties, whose values are equivalent in turn.
% Čebirić, Goasdoué and Manolescu, Definition 9.
%
% Given:  triple(S, P, O), data_triple(S, P, O) and data_node(N); see parts/nodes.lp.
% Result: step(N, L, M): equivalent nodes have steps with the same labels to equivalent nodes.

% forward: follow each data triple from its subject.
step(N, out(P), M) :- data_node(N), data_triple(N, P, M).
