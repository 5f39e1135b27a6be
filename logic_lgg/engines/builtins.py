"""The facts about terms that every program may use: `is_literal/1`, `has_datatype/2` and the like."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from logic_lgg.model import Term, Terms, is_iri, is_literal, is_unknown
from logic_lgg.model.spelling import literal_parts
from logic_lgg.programs import Program

__all__ = ["builtin_facts"]

_KINDS: dict[str, Callable[[Term], bool]] = {
    "is_iri": is_iri,
    "is_literal": is_literal,
    "is_unknown": is_unknown,
    "is_constant": lambda term: term >= 0,
}


def builtin_facts(
    program: Program, triples: Iterable[Sequence[Term]], terms: Terms
) -> dict[str, list[tuple[Term, ...]]]:
    """The builtins that the program uses, for its own constants and the terms of the triples."""
    used = sorted(predicate for predicate, _ in program.builtins)
    if not used:
        return {}
    present = sorted(
        {term for triple in triples for term in triple} | set(map(terms.constant, program.constants))
    )
    facts: dict[str, list[tuple[Term, ...]]] = {}
    for predicate in used:
        if predicate == "has_datatype":
            literals = filter(is_literal, present)
            facts[predicate] = [(term, terms.iri(literal_parts(terms.text(term))[1])) for term in literals]
        elif predicate == "is_container_property":
            facts[predicate] = [(term,) for term in terms.container_properties()]
        else:
            facts[predicate] = [(term,) for term in filter(_KINDS[predicate], present)]
    return facts
