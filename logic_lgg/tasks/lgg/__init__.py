"""The least general generalization of graphs or of queries."""
