% With any options, `common` gives the part of the cover that is reached from the two resources.
% `verify` builds that part in a plain way of its own. Rules come before all this, so the cases do without them.
prefix("ex", "http://example.org/").

graph(g).
resource("ex:a"; "ex:b").
property("rdf:type").
no_rules.
scope(0).
terms(1, 0, 1).
blind_cases(4, 0).
cases(40).

asked(("outgoing"; "incoming"; "any-property"; "both"), 2, "ex:b").
asked("incoming", 1, "ex:a").

% pair: what `common --prune none` builds and writes, and what it should.
pair(rooted_cover(How, g, D, "ex:a", R), reached(How, g, D, "ex:a", R)) :- asked(How, D, R).
pair(rooted_query(How, g, D, "ex:a", R), about_root(reached(How, g, D, "ex:a", R))) :- asked(How, D, R).

% same
:- pair(Is, Ought), not simply_equivalent(Is, Ought).
:- pair(Is, Ought), size(Ought, N), not size(Is, N).

% nontrivial
nontrivial :- size(reached("incoming", g, 2, "ex:a", "ex:b"), N), N > 1.
