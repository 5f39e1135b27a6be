"""The few triples that say the most of what the inputs share, found without their cover."""

from logic_lgg.generalize.top.choice import Top
from logic_lgg.generalize.top.result import top_result

__all__ = ["Top", "top_result"]
