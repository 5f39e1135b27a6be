"""The facts about terms that every program may use: `is_literal/1`, `has_datatype/2` and the like."""

from __future__ import annotations

import logging
from collections.abc import Callable, Collection, Iterable, Sequence

from logic_lgg.engines.values import UNORDERED, Values, equal_pairs, integers, ranks
from logic_lgg.model import Term, Terms, is_iri, is_literal, is_unknown
from logic_lgg.model.spelling import literal_parts
from logic_lgg.model.values import value_of
from logic_lgg.programs import Program
from logic_lgg.programs.datalog import INTEGER_VALUE, VALUE_EQUAL, VALUE_LESS, Signature
from logic_lgg.programs.ranks import RANK
from logic_lgg.programs.scanning import LARGEST_NUMBER

__all__ = ["builtin_facts", "ranks_every_term", "term_columns", "warn_of_large_numbers"]

_KINDS: dict[str, Callable[[Term], bool]] = {
    "is_iri": is_iri,
    "is_literal": is_literal,
    "is_unknown": is_unknown,
    "is_constant": lambda term: term >= 0,
}


def builtin_facts(
    program: Program,
    triples: Iterable[Sequence[Term]],
    terms: Terms,
    used: Collection[Signature] | None = None,
) -> dict[str, list[tuple[Term, ...]]]:
    """The builtins that the program uses, for its own constants and the terms of the triples.

    value_less/2 has no facts: ranks stand for it.
    """
    used = program.builtins if used is None else used
    if not used:
        return {}
    given = {term for triple in triples for term in triple}
    present = sorted(given.union(map(terms.constant, program.constants)))
    values: Values = {}
    if not {VALUE_LESS, VALUE_EQUAL, INTEGER_VALUE}.isdisjoint(used):
        values = {term: value_of(terms.text(term)) for term in filter(is_literal, present)}
    facts: dict[str, list[tuple[Term, ...]]] = {}
    for predicate, _ in sorted(used):
        if predicate == "has_datatype":
            literals = filter(is_literal, present)
            facts[predicate] = [(term, terms.iri(literal_parts(terms.text(term))[1])) for term in literals]
        elif predicate == "is_container_property":
            facts[predicate] = [(term,) for term in terms.container_properties()]
        elif predicate == VALUE_LESS[0]:
            rows = facts[RANK[0]] = ranks(values)
            if ranks_every_term(program):
                rows += [(term, *UNORDERED) for term in sorted(set(present) - {row[0] for row in rows})]
        elif predicate == VALUE_EQUAL[0]:
            facts[predicate] = list(equal_pairs(values))
        elif predicate == INTEGER_VALUE[0]:
            facts[predicate], too_large = integers(values)
            warn_of_large_numbers(program, (terms.text(term) for term in too_large if term in given))
        else:
            facts[predicate] = [(term,) for term in filter(_KINDS[predicate], present)]
    return facts


def ranks_every_term(program: Program) -> bool:
    """Whether a rule may ask that value_less/2 fail, which it also does for terms without a value."""
    forms = (form for rule in program.statements if VALUE_LESS[0] in rule.code for form in rule.forms)
    return any(form.is_element or any(a.signature == VALUE_LESS for a in form.negative) for form in forms)


def warn_of_large_numbers(program: Program, literals: Iterable[str]) -> None:
    """Once. `literals` are those of the input that integer_value/2 has no number for."""
    if INTEGER_VALUE[0] not in program.noted and (literal := next(iter(literals), None)):
        program.noted.add(INTEGER_VALUE[0])
        rule = next(rule for rule in program.statements if INTEGER_VALUE[0] in rule.code)
        cause = (
            f"integer_value does not hold of numbers beyond {LARGEST_NUMBER:,}, such as the input's "
            f"{literal_parts(literal)[0]:.40}; value_less and value_equal have no such limit"
        )
        logging.getLogger(__name__).warning("%s", rule.error(cause))


def term_columns(predicate: str) -> int | None:
    """How many of its first columns hold terms, if the others hold numbers."""
    return 1 if predicate in (RANK[0], INTEGER_VALUE[0]) else None
