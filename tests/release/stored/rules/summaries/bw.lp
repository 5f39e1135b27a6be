% Backward bisimilarity: values of the same properties, whose subjects are equivalent in turn.
% Čebirić, Goasdoué and Manolescu, Definition 9.
%
% Given:  triple(S, P, O), data_triple(S, P, O) and data_node(N); see parts/nodes.lp.
% Result: step(N, L, M): equivalent nodes have steps with the same labels to equivalent nodes.

% backward: follow each data triple from its object.
step(N, in(P), M) :- data_node(N), data_triple(M, P, N).
