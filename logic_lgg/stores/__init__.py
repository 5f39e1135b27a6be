"""Saturated data, wherever it is kept: in memory, in a database or at an endpoint.

A `Store` is one graph to be asked. `Inputs` are graphs or queries to be compared, each saturated on its own.
"""

from logic_lgg.stores.choice import open_inputs, open_store
from logic_lgg.stores.inputs import Inputs
from logic_lgg.stores.store import Store

__all__ = ["Inputs", "Store", "open_inputs", "open_store"]
