"""JSON output that is no table of answers.

>>> print("".join(json_record(1, pairs=[["a", 1], ["b", 2]], done=True)), end="")
{
  "version": 1,
  "pairs": [
    ["a", 1],
    ["b", 2]
  ],
  "done": true
}
"""

from __future__ import annotations

from collections.abc import Iterator

from logic_lgg.formats.writing import Display
from logic_lgg.formats.writing.escaping import json_line
from logic_lgg.model import Term

__all__ = ["in_full", "json_record"]


def in_full(display: Display, term: Term) -> str:
    """A term as N-Triples writes it, or a variable."""
    return display.term(term) if term < 0 else display.terms.text(term)


def json_record(version: int, **fields: object) -> Iterator[str]:
    """An object, with a line for each field and for each member of a field."""
    yield f'{{\n  "version": {version}'
    for name, value in fields.items():
        yield f',\n  "{name}": '
        if value and isinstance(value, dict):
            members = (f"{json_line(key)}: {json_line(member)}" for key, member in value.items())
            yield "{\n    " + ",\n    ".join(members) + "\n  }"
        elif value and isinstance(value, list):
            yield "[\n    " + ",\n    ".join(map(json_line, value)) + "\n  ]"
        else:
            yield json_line(value)
    yield "\n}\n"
