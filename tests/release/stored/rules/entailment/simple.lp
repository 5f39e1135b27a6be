% Simple entailment: no rules, so a graph says just what it states.
