"""Homomorphisms between sets of triples, which is simple entailment."""

from logic_lgg.generalize.homomorphism.domains import TooHard
from logic_lgg.generalize.homomorphism.matcher import Matcher

__all__ = ["Matcher", "TooHard"]
