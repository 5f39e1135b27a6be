% Under the whole of RDFS, the rewriting of ?s ?p ?o gives all that follows.
#include "parts/whole-rewriting.lp".

under_rules("rdfs").

asked(g, g).
