"""An option is declared once, as a field of a dataclass. The flag and the Python keyword both come from that.

>>> from dataclasses import dataclass
>>> @dataclass
... class Request:
...     only: tuple[str, ...] = option((), "IRI", "Use just this property; repeatable.")
>>> taken(Request, {"only": "ex:p"})
Request(only=('ex:p',))
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import field, fields
from functools import partial
from typing import Any, TypeVar

from logic_lgg.errors import InputError

__all__ = [
    "RELEVANT",
    "check_count",
    "endpoint_option",
    "ignore_option",
    "listed",
    "only_option",
    "option",
    "taken",
]

T = TypeVar("T")


def option(
    default: Any, metavar: str, help: str, panel: str | None = None, *, kind: Any = None, secret: bool = False
) -> Any:
    """A tuple as the default makes it repeatable. `kind` is the flag's type, if the default does not tell.

    `panel` is its section in `--help`. A `secret` option may hold a password, so no `repr` shows it.
    """
    kind = kind or (str | None if default is None else list[str] | None if default == () else type(default))
    about = {"metavar": metavar, "help": help, "panel": panel, "kind": kind}
    return field(default=default, repr=not secret, metadata=about)


# Of several commands.
RELEVANT = "Relevant triples"
only_option = partial(option, (), "IRI", "Use just this property or namespace; repeatable.", RELEVANT)
ignore_option = partial(option, (), "IRI", "Leave out a property or a namespace; repeatable.", RELEVANT)
endpoint_option = partial(option, None, "URL", "Read a SPARQL endpoint instead of files.", secret=True)


def check_count(flag: str, value: object, unit: str) -> None:
    """For an option that is None or a number of things."""
    if value is not None and (isinstance(value, bool) or not isinstance(value, int) or value < 1):
        raise InputError(f"{flag} is a whole number of {unit}, 1 or more, not {value!r}")


def taken(declared: type[T], keywords: dict[str, Any], **others: Any) -> T:
    """An instance of a dataclass, from those of the keywords that are its fields. They are removed."""
    for own in fields(declared):  # type: ignore[arg-type]
        if own.name in keywords:
            value = keywords.pop(own.name)
            others[own.name] = tuple(listed(value)) if str(own.type).startswith("tuple") else value
    return declared(**others)


def listed(one_or_more: Any) -> list[Any]:
    """Paths, names and rdflib graphs can be iterated too, so only plain collections count as several."""
    if one_or_more is None:
        return []
    if isinstance(one_or_more, list | tuple | Iterator):
        return list(one_or_more)
    return sorted(one_or_more, key=str) if isinstance(one_or_more, set | frozenset) else [one_or_more]
