"""A short query that finds the examples and not the counterexamples."""
