"""What resources of one graph have in common, as a rooted graph and as a query that finds more like them."""

from logic_lgg.tasks.common.request import Request
from logic_lgg.tasks.common.result import CommonSubsumer
from logic_lgg.tasks.common.task import common

__all__ = ["CommonSubsumer", "Request", "common"]
