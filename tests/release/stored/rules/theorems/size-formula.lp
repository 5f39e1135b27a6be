% The size of a cover graph is the sum, over the properties, of the products of their counts.
% El Hassad, Goasdoué and Jaudoin, Section 5.2. `logic-lgg size` applies this to the saturations.

graph_or_query(d1; d2).
ontology(o).
interchangeable.
terms(1, 0, 1).
cases(120).

#const full = cover(saturation(d1), saturation(d2)).

% count: how often a graph uses a property.
count(D, P, N) :- input(D), not is_query(D), triple(D, _, P, _), N = #count { S, O : triple(D, S, P, O) }.

% formula
:- not is_query(d1), size(cover(d1, d2), N), N != #sum { N1 * N2, P : count(d1, P, N1), count(d2, P, N2) }.

% predicted: `size` gives the number of triples that `lgg --prune none` writes.
:- size(full, N), not predicted_size(d1, d2, N).
:- predicted_size(d1, d2, N), not size(full, N).

% nontrivial
nontrivial :- size(full, N), N > 0.
