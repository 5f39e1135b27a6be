"""What RDF graphs, SPARQL queries or resources have in common: their least general generalization.

>>> from logic_lgg import Reasoner, parse_query
>>> films = parse_query("SELECT ?x { ?x a <urn:Film> ; <urn:director> <urn:Varda> }")
>>> plays = parse_query("SELECT ?x { ?x a <urn:Play> ; <urn:director> <urn:Varda> }")
>>> result = Reasoner().lgg(films, plays)
>>> len(result), result.minimal
(2, True)
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

from logic_lgg.errors import InputError, LggError, LimitError, NoLggError, RuleError

if TYPE_CHECKING:
    from logic_lgg.formats.query import Query, parse_query
    from logic_lgg.reasoner import Reasoner
    from logic_lgg.results import Result
    from logic_lgg.results.report import Interrupted

__all__ = [
    "InputError",
    "Interrupted",
    "LggError",
    "LimitError",
    "NoLggError",
    "Query",
    "Reasoner",
    "Result",
    "RuleError",
    "parse_query",
]

__version__ = "0.1.0"

# Loaded on first use, so that `logic-lgg --help` and worker processes start quickly.
_HOMES = {
    "Interrupted": "results.report",
    "Query": "formats.query",
    "Reasoner": "reasoner",
    "Result": "results",
    "parse_query": "formats.query",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'logic_lgg' has no attribute '{name}'")
    return getattr(importlib.import_module(f"logic_lgg.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
