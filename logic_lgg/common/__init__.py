"""What resources of one graph have in common, as a rooted graph and as a query that finds more like them."""

from logic_lgg.common.chain import rooted_common
from logic_lgg.common.links import Rooted
from logic_lgg.common.request import Request
from logic_lgg.common.result import CommonSubsumer
from logic_lgg.common.task import common

__all__ = ["CommonSubsumer", "Request", "Rooted", "common", "rooted_common"]
