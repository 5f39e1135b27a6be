"""What resources of one graph have in common, as a rooted graph and as a query that finds more like them."""

from logic_lgg.common.chain import rooted_common
from logic_lgg.common.links import Rooted

__all__ = ["Rooted", "rooted_common"]
