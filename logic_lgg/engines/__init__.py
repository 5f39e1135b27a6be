"""What evaluates the rule files: clingo, SQL databases and pyDatalog."""
