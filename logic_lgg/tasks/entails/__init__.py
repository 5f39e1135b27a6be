"""Whether one graph or query follows from another, and how or why not."""

from logic_lgg.tasks.entails.result import Entailment
from logic_lgg.tasks.entails.task import entails

__all__ = ["Entailment", "entails"]
