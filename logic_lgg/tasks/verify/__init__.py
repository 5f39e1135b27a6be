"""Searching small cases for counterexamples to the claims in `rules/theorems/`, or to a user's own.

>>> from logic_lgg import Reasoner
>>> [outcome, _] = Reasoner().verify("theorem-3", scope=0, cases=10).outcomes
>>> outcome.cases, outcome.counterexample
(10, None)
"""
