"""The least general generalization of graphs or of queries."""

from logic_lgg.tasks.lgg.task import lgg

__all__ = ["lgg"]
