"""The `cluster` task: the kinds of query in a log, and a view for each."""
