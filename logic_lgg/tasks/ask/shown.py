"""What a user's program shows, as the result of `ask`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any, BinaryIO

from logic_lgg.engines.wrapping import WRAPPER
from logic_lgg.formats.writing import Display, aligned, printable, write_lines
from logic_lgg.formats.writing.records import in_full, json_record
from logic_lgg.model import Term
from logic_lgg.results import Report
from logic_lgg.tasks.ask.solving import Value

__all__ = ["Shown", "spelled"]

_VERSION = 1

_Atom = tuple[Any, ...]


def spelled(value: Value, term: Callable[[Term], str]) -> str:
    """In clingo's syntax, with each RDF term as a function spells it.

    >>> spelled(("pair", 1, (WRAPPER, 4), ("", ("a",))), "<{}>".format)
    'pair(1,<4>,(a,))'
    """
    if isinstance(value, int):
        return str(value)
    name, *arguments = value
    if name == WRAPPER:
        return term(arguments[0])
    inside = ",".join(spelled(argument, term) for argument in arguments)
    if name in ("", "-"):
        return f"{name}({inside}{',' * (len(arguments) == 1)})"
    return f"{name}({inside})" if arguments else str(name)


class Shown(Report):
    """Iterating gives each atom as a tuple: its predicate, then its arguments. True if there is any.

    `shown["covers"]` lists the arguments of one predicate's atoms. An RDF term is an rdflib term, a number an
    `int`, a symbol a `str`, and a compound term a tuple like an atom's. A tuple's predicate is `""`.
    """

    formats = ("text", "tsv", "json")

    def __init__(
        self,
        values: Iterable[Value],
        display: Display,
        variables: Collection[Term],
        *,
        stats: Mapping[str, Any],
    ) -> None:
        self._display = display
        self._variables = variables
        atoms = [("", v) if isinstance(v, int) or v[0] == WRAPPER else v for v in values]
        self._atoms: list[_Atom] = sorted(atoms, key=lambda atom: (atom[0], len(atom), self._order(atom)))
        self.status = f"{len(atoms):,} atom{'' if len(atoms) == 1 else 's'} shown"
        self.stats = {"triples": 0, "atoms": len(atoms), **stats}

    def __len__(self) -> int:
        return len(self._atoms)

    def __iter__(self) -> Iterator[_Atom]:
        return ((name, *map(self._object, arguments)) for name, *arguments in self._atoms)

    def __getitem__(self, predicate: str) -> list[_Atom]:
        return [tuple(map(self._object, arguments)) for name, *arguments in self._atoms if name == predicate]

    def __repr__(self) -> str:
        return f"<Shown: {self.status}>"

    def _order(self, value: Value) -> tuple[Any, ...]:
        if isinstance(value, int):
            return 0, value
        if value[0] == WRAPPER:
            return 1, self._term(value[1], in_full)
        return 2, value[0], *map(self._order, value[1:])

    def _term(self, term: Term, spell: Callable[[Display, Term], str] = Display.term) -> str:
        """A variable keeps its name, although other queries have one too. Blank nodes are told apart."""
        return (
            f"?{self._display.terms.label(term)}" if term in self._variables else spell(self._display, term)
        )

    def _object(self, value: Value) -> Any:
        from rdflib import Variable

        if isinstance(value, int):
            return value
        name, *arguments = value
        if name != WRAPPER:
            return (name, *map(self._object, arguments)) if arguments or not name else name
        [term] = arguments
        return Variable(self._term(term)) if term in self._variables else self._display.node(term)

    def _json_value(self, value: Value) -> Any:
        if isinstance(value, int):
            return value
        name, *arguments = value
        if name == WRAPPER:
            return self._term(arguments[0], in_full)
        return (
            {"name": name, "arguments": list(map(self._json_value, arguments))}
            if arguments or not name
            else name
        )

    def _write(self, stream: BinaryIO, format: str) -> None:
        write_lines(stream, {"text": self._text, "tsv": self._tsv, "json": self._json}[format]())

    def _cells(self, atom: _Atom, term: Callable[[Term], str]) -> list[str]:
        return [*atom[: bool(atom[0])], *(printable(spelled(argument, term)) for argument in atom[1:])]

    def _text(self) -> Iterator[str]:
        for _, atoms in groupby(self._atoms, key=lambda atom: (atom[0], len(atom))):
            yield from aligned([self._cells(atom, self._term) for atom in atoms])

    def _tsv(self) -> Iterator[str]:
        for atom in self._atoms:
            yield "\t".join(self._cells(atom, lambda term: self._term(term, in_full))) + "\n"

    def _json(self) -> Iterator[str]:
        atoms = [
            {"predicate": name, "arguments": list(map(self._json_value, rest))} for name, *rest in self._atoms
        ]
        return json_record(_VERSION, atoms=atoms)
