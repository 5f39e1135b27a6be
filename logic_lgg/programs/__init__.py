"""Loads and checks rule files, and hands them to the engines as clingo source or as Datalog clauses.

>>> rules = RuleLibrary().entailment(["rdfs-core"], without=["rdfs2"])
>>> len(rules.rules), rules.rules[0].name, rules.monotone
(9, 'rdfs3', True)
"""

from logic_lgg.programs.library import RuleLibrary
from logic_lgg.programs.models import model_error
from logic_lgg.programs.program import Program
from logic_lgg.programs.rendering import atom_text, clause_text
from logic_lgg.programs.rule import Rule

__all__ = ["Program", "Rule", "RuleLibrary", "atom_text", "clause_text", "model_error"]
