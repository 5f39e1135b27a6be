"""The tasks on the SQL engines, for graphs that are too large for clingo.

Importing this package is cheap: an engine is loaded when one of these functions needs it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.stores.choice import check_destination, chosen

if TYPE_CHECKING:
    from contextlib import AbstractContextManager

    from logic_lgg.context import Call
    from logic_lgg.formats.reading import Source
    from logic_lgg.model import Description
    from logic_lgg.results import Result
    from logic_lgg.stores.database.data import Data

__all__ = ["check_destination", "chosen", "cover", "lgg", "saturate", "saturated_data", "size"]


def saturate(call: Call, sources: Sequence[Source]) -> Result:
    """The legal triples of the saturation of the merged graphs."""
    from logic_lgg.stores.database.saturation import saturation

    return saturation(call, sources)


def size(call: Call, left: Source, right: Source) -> int:
    """The number of triples in the cover of the saturations."""
    from logic_lgg.stores.database.covers import cover_size

    return cover_size(call, left, right)


def lgg(call: Call, sources: Sequence[Source]) -> Result:
    """The lgg of graphs. Only a pruned one has to fit in memory."""
    if call.settings.prune == "none":
        from logic_lgg.stores.database.covers import unpruned_lgg

        return unpruned_lgg(call, sources)
    from logic_lgg.stores.database.pruned import pruned_lgg

    return pruned_lgg(call, sources)


def cover(call: Call, legal_graphs: Sequence[Description], stated: Sequence[Description] = ()) -> Result:
    """The cover of saturated, legal graphs that are in memory, to be streamed. `stated` are as read."""
    from logic_lgg.stores.database.covers import cover_of

    return cover_of(call, legal_graphs, [len(graph.triples) for graph in stated or legal_graphs])


def saturated_data(
    call: Call, sources: Sequence[Source], background: bool = True, queries: Sequence[Description] = ()
) -> AbstractContextManager[Data]:
    """The closure of the graphs, merged with the ontology if `background`. `queries` add their rdf:_n."""
    from logic_lgg.stores.database.data import loaded_data

    return loaded_data(call, sources, background, queries)
