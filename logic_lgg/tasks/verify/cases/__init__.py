"""The inputs that claims are tried on: all small ones, one for each rule by design, and random ones."""

from logic_lgg.tasks.verify.cases.case import Case, Item, Layout, Scratch, matched
from logic_lgg.tasks.verify.cases.designed import designed_cases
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
    "designed_cases",
    "matched",
    "random_cases",
    "reduced",
]
