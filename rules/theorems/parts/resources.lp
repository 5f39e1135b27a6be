% What claims about common subsumers share. A claim declares the resources that it needs.

graph(g).
terms(1, 0, 1).
cases(100).

#const data = saturation(g).

depth(1..2).
