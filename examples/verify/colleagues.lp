% A rule of one's own that homomorphisms preserve: every theorem should survive it.
prefix("ex", "http://example.org/").

% colleague: two people with one employer are colleagues.
triple(A, "ex:colleague", B) :- triple(A, "ex:worksFor", E), triple(B, "ex:worksFor", E).
