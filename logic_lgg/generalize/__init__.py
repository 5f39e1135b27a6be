"""The least general generalization of graphs or queries: saturate, shrink, cover, prune."""

from logic_lgg.generalize.heads import aligned
from logic_lgg.generalize.lgg import generalize

__all__ = ["aligned", "generalize"]
