"""Warns of a name that RDF, RDFS or OWL does not have, since a rule with "rdfs:subclassOf" never applies."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable
from functools import cache

from logic_lgg.errors import suggestion
from logic_lgg.files.shipped import shipped
from logic_lgg.model.spelling import CORE_PREFIXES, is_container_property
from logic_lgg.programs.rule import Rule

__all__ = ["check_vocabulary"]

_PREFIXES = {CORE_PREFIXES[prefix]: prefix for prefix in ("rdf", "rdfs", "owl")}


def check_vocabulary(rules: Iterable[Rule]) -> None:
    seen = set()
    for rule in rules:
        for constant in rule.constants:
            namespace, mark, local = constant[1:-1].rpartition("#")
            if namespace + mark not in _PREFIXES or constant[0] != "<" or is_container_property(constant):
                continue
            name = f"{_PREFIXES[namespace + mark]}:{local}"
            if name not in seen and name not in _used_names() and name not in _all_names():
                cause = f"the standard has no {name}{suggestion(name, _all_names())}"
                logging.getLogger(__name__).warning("%s", rule.error(cause))
            seen.add(name)


@cache
def _used_names() -> frozenset[str]:
    """Those of the shipped rule sets, which spare most runs the import of rdflib."""
    texts = (path.read_text("utf-8", "replace") for path in shipped("rules").glob("entailment/*.lp"))
    return frozenset(name for text in texts for name in re.findall(r'"(\w+:\w+)"', text))


@cache
def _all_names() -> frozenset[str]:
    from rdflib.namespace import OWL, RDF, RDFS

    iris = (str(iri).rpartition("#") for vocabulary in (RDF, RDFS, OWL) for iri in dir(vocabulary))
    return frozenset(f"{_PREFIXES[namespace + mark]}:{local}" for namespace, mark, local in iris)
