"""A second evaluator of the rule files: pyDatalog, which works top-down where clingo works bottom-up.

>>> from logic_lgg.model import Terms
>>> from logic_lgg.programs import RuleLibrary
>>> facts = {"left": [(-1, 2, 4)], "right": [(-2, 2, 4)], "is_constant": [(2,), (4,)]}
>>> unique_model(RuleLibrary().program("cover_graph"), facts, [("cover", 3)], Terms())["cover"]
['pair(-1,-2),2,4']
"""

from logic_lgg.engines.pydatalog.evaluation import unique_model
from logic_lgg.engines.pydatalog.layers import inexpressible, require_expressible

__all__ = ["inexpressible", "require_expressible", "unique_model"]
