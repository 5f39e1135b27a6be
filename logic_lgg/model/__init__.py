"""Terms as integers, graphs and queries over them, and the budget and progress of a run."""

from logic_lgg.model.budget import Budget, OutOfBudget
from logic_lgg.model.description import Description, Origins, merged, merged_prefixes, unknowns_of
from logic_lgg.model.terms import Term, Terms, Triple, is_iri, is_legal, is_literal, is_unknown

__all__ = [
    "Budget",
    "Description",
    "Origins",
    "OutOfBudget",
    "Term",
    "Terms",
    "Triple",
    "is_iri",
    "is_legal",
    "is_literal",
    "is_unknown",
    "merged",
    "merged_prefixes",
    "unknowns_of",
]
