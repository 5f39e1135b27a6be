"""The inputs that claims are tried on: all small ones, and larger random ones in which the rules fire."""

from logic_lgg.tasks.verify.cases.case import Case, Item, Layout, Scratch, matched
from logic_lgg.tasks.verify.cases.enumeration import all_cases
from logic_lgg.tasks.verify.cases.reduction import reduced
from logic_lgg.tasks.verify.cases.sampling import random_cases
from logic_lgg.tasks.verify.cases.vocabulary import Vocabulary

__all__ = [
    "Case",
    "Item",
    "Layout",
    "Scratch",
    "Vocabulary",
    "all_cases",
    "matched",
    "random_cases",
    "reduced",
]
