"""A shortest proof of a triple."""

from logic_lgg.tasks.explain.proof import Proof
from logic_lgg.tasks.explain.task import explain

__all__ = ["Proof", "explain"]
