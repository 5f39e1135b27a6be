"""Quotient summaries: small graphs with the shape of large ones.

The definitions are those of Čebirić, Goasdoué and Manolescu, "Query-Oriented Summarization of RDF Graphs". A
`Kind` declares which nodes are equivalent, the inputs group them, and `naming` gives the groups IRIs.
"""
