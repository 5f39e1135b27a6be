"""The least general generalization of graphs or queries: saturate, shrink, cover, prune."""

from logic_lgg.lgg.generalize import generalize
from logic_lgg.lgg.heads import aligned

__all__ = ["aligned", "generalize"]
