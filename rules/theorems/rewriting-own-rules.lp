% Under rules with a schema vocabulary of their own, the rewriting of ?s ?p ?o gives all that follows.
#include "parts/whole-rewriting.lp".
prefix("own", "http://example.org/own#").

ontology(o).
under_rules("theorems/parts/own-schema").

% schema: such a vocabulary is schema if the ontology uses it.
in_ontology("own:p", ("own:includes"; "own:reverses"; "own:within"), "own:q").
in_ontology("own:q", "rdf:type", "own:Mutual").
% data: not all that it uses is.
in_ontology("own:p", "own:parent", "own:q").

asked(g, merge(g, o)).
