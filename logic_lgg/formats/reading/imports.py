"""The note that an `owl:imports` is not followed."""

from __future__ import annotations

import logging
from collections.abc import Sequence

from logic_lgg.model import Description, Terms
from logic_lgg.model.spelling import OWL, RDF

__all__ = ["note_imports", "note_missing_imports"]

logger = logging.getLogger(__name__)


def note_missing_imports(graphs: Sequence[Description], others: Sequence[Description], terms: Terms) -> None:
    """Nothing is said of an import if one of the graphs, or of the others, says that it is that ontology."""
    imports = terms.find(f"<{OWL}imports>")
    if imports is None:
        return
    given = None
    for graph in graphs:
        targets = {terms.text(o) for _, p, o in graph.triples if p == imports and o >= 0}
        if targets and not graph.is_query:
            given = _ontology_names([*graphs, *others], terms) if given is None else given
            note_imports(graph.name, sorted(target for target in targets if _loosely(target) not in given))


def note_imports(name: str, targets: Sequence[str]) -> None:
    if len(targets) == 1:
        logger.info("%s: owl:imports %s is not followed; pass a local copy with --ontology", name, targets[0])
    elif targets:
        logger.info(
            "%s: owl:imports %s and %d more are not followed; pass local copies with --ontology",
            name,
            targets[0],
            len(targets) - 1,
        )


def _ontology_names(graphs: Sequence[Description], terms: Terms) -> set[str]:
    typing = terms.find(f"<{RDF}type>"), terms.find(f"<{OWL}Ontology>")
    version = terms.find(f"<{OWL}versionIRI>")
    triples = (triple for graph in graphs for triple in graph.triples)
    names = (o if p == version else s for s, p, o in triples if p == version or (p, o) == typing)
    return {_loosely(terms.text(name)) for name in names if name >= 0}


def _loosely(iri: str) -> str:
    """An ontology is named with and without the last character of its namespace."""
    return iri.rstrip("#/>")
