"""The bodies of rules, as they are put together from the parts of a query."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from logic_lgg.errors import RuleError

__all__ = ["ALWAYS", "Body", "Ways", "atom", "both", "either", "equation", "is_variable", "test"]

_MAX_WAYS = 1_000


class Body(NamedTuple):
    """A conjunction. Its terms are spelled as in a rule file."""

    literals: tuple[str, ...] = ()
    matched: frozenset[str] = frozenset()
    """The variables that an atom gives values."""
    equations: tuple[tuple[str, str], ...] = ()

    @property
    def variables(self) -> frozenset[str]:
        """Those that are bound, as SPARQL has it."""
        return self.matched.union(filter(is_variable, (side for sides in self.equations for side in sides)))

    @property
    def unsafe(self) -> list[str]:
        """The variables that are only said to equal each other."""
        free = set(self.variables - self.matched)
        for _ in self.equations:
            free -= {side for sides in self.equations if not free.issuperset(sides) for side in sides}
        return sorted(free)


Ways = list[Body]
"""A disjunction. Each way becomes a rule."""

ALWAYS = [Body()]


def is_variable(term: str) -> bool:
    return term[0].isupper()


def atom(predicate: str, terms: Sequence[str]) -> Body:
    text = f"{predicate}({', '.join(terms)})" if terms else predicate
    return Body((text,), frozenset(filter(is_variable, terms)))


def equation(left: str, right: str) -> Body:
    return Body((f"{left} = {right}",), equations=((left, right),))


def test(*literals: str) -> Ways:
    return [Body(literals)]


def both(parts: Iterable[Ways]) -> Ways:
    ways = ALWAYS
    for part in parts:
        ways = either(
            Body(one.literals + other.literals, one.matched | other.matched, one.equations + other.equations)
            for one in ways
            for other in part
        )
    return ways


def either(ways: Iterable[Body]) -> Ways:
    found = list(islice(ways, _MAX_WAYS + 1))
    if len(found) > _MAX_WAYS:
        raise RuleError(f"the alternatives of this query stand for more than {_MAX_WAYS:,} rules")
    return found
