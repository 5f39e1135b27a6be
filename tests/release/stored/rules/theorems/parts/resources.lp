% What claims about common subsumers share. A claim declares the resources that it needs.

graph(g).
cases(60).

#const data = saturation(g).

depth(1..2).
