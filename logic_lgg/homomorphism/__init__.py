"""Homomorphisms between sets of triples, which is simple entailment."""

from logic_lgg.homomorphism.matcher import Matcher
from logic_lgg.homomorphism.search import TooHard

__all__ = ["Matcher", "TooHard"]
