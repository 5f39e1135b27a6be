"""Counting the entries of logs by their templates. Nothing is worked out twice for what has been seen."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.errors import InputError, LimitError
from logic_lgg.files.opening import FilePath, display_name
from logic_lgg.formats.logs import Unusable, entries_of, log_files, query_text
from logic_lgg.formats.reading.query_shapes import Shape, ShapeReader
from logic_lgg.formats.reading.query_text import QueryError
from logic_lgg.model import Term
from logic_lgg.tasks.cluster.canonical import TooSymmetric
from logic_lgg.tasks.cluster.conjunctive import Conjunctive, conjunctive_part
from logic_lgg.tasks.cluster.templates import Example, Form, Seen, Template, Variant, form_of

__all__ = ["Census"]

_log = logging.getLogger(__name__)

_REMEMBERED_CHARACTERS = 200_000_000
_REMEMBERED_SHAPES = 20_000

_Key = tuple[Form, frozenset[Form]]
"""The form of the conjunctive part, and for a union those of its branches."""


class _Placing(NamedTuple):
    """How the queries of one shape, with the same properties, fill the slots of their template."""

    key: _Key
    constants: Sequence[Term]
    returned: frozenset[int]
    choices: Sequence[tuple[int, Term]]
    names: Sequence[str]


class Census:
    def __init__(self, call: Call, logs: Sequence[FilePath]) -> None:
        self.files: list[str] = []
        self.source = partial(_source, self.files)
        """No method, so that a result which keeps it does not keep the census."""
        self._call = call
        self._reader = ShapeReader(call.settings.reading)
        self._templates: dict[_Key, Template] = {}
        self._skipped: dict[str, Seen] = {}
        self._known: dict[str, Seen] = {}
        self._known_size = 0
        self._analysis = lru_cache(_REMEMBERED_SHAPES)(self._analysed)
        for log, files in [(log, log_files(log)) for log in logs]:
            for file in files:
                self._read(file, is_in_folder=file is not log)
        self.prefixes = self._reader.prefixes
        self.skipped = dict(sorted(self._skipped.items(), key=lambda cause: (-cause[1].count, cause[0])))
        self.templates = sorted(self._templates.values(), key=lambda one: (-one.count, one.example.text))
        self.entries = sum(one.count for one in self.templates) + sum(s.count for s in self.skipped.values())
        self._known.clear()

    def _read(self, path: FilePath, is_in_folder: bool) -> None:
        number, known = len(self.files), self._known
        self.files.append(display_name(path))
        try:
            for line, query in entries_of(path, self._call.settings.reading.encoding):
                if isinstance(query, Unusable):
                    seen = self._skip(query.value, (number, line))
                else:
                    seen = known.get(query) or self._remember(query, (number, line))
                seen.count += 1
        except InputError as error:
            if not is_in_folder or error.file != self.files[-1]:
                raise
            _log.warning("%s", error)
            self._skip(Unusable.UNREADABLE.value, (number, 1)).count += 1

    def _skip(self, cause: str, place: tuple[int, int]) -> Seen:
        return self._skipped.get(cause) or self._skipped.setdefault(cause, Seen(0, place))

    def _remember(self, query: str, place: tuple[int, int]) -> Seen:
        self._known_size += len(query)
        if self._known_size > _REMEMBERED_CHARACTERS:
            self._known.clear()
            self._known_size = len(query)
        text = query_text(query, self._call.settings.reading.encoding)
        found = text.value if isinstance(text, Unusable) else self._tally(text, place)
        seen = self._known[query] = self._skip(found, place) if isinstance(found, str) else found
        return seen

    def _tally(self, text: str, place: tuple[int, int]) -> Seen | str:
        """Where a query is counted, or why it cannot be used."""
        try:
            shape, values = self._reader.read(text)
            part, properties, placings = self._analysis(shape)
            if not part.triples:
                return "DESCRIBE with no pattern" if "DESCRIBE" in shape.dropped else "no triple pattern"
            used = tuple(map(values.__getitem__, properties))
            placing = placings.get(used) or placings.setdefault(used, _placing(shape, part, values))
        except QueryError as error:
            return error.kind
        except (LimitError, TooSymmetric):
            return "too large"
        template = self._templates.get(placing.key) or self._templates.setdefault(
            placing.key, Template(placing.key[0])
        )
        variant = Variant(
            tuple(map(values.__getitem__, placing.constants)),
            placing.returned,
            tuple((slot, values[value]) for slot, value in placing.choices),
            shape.dropped,
        )
        example = Example(len(text), text, place, placing.names, len(shape.branches))
        template.examples[variant] = min(example, template.examples.get(variant, example))
        return template.variants.get(variant) or template.variants.setdefault(variant, Seen(0, place))

    def _analysed(self, shape: Shape) -> tuple[Conjunctive, list[Term], dict[tuple[str, ...], _Placing]]:
        """With its properties, and a place for the placing that goes with each choice of them."""
        properties = {p for branch in shape.branches for _, p, _ in branch.triples if p >= 0}
        return conjunctive_part(shape, self._call), sorted(properties), {}


def _source(files: Sequence[str], place: tuple[int, int]) -> str:
    return f"{files[place[0]]}:{place[1]}"


def _placing(shape: Shape, part: Conjunctive, values: Sequence[str]) -> _Placing:
    form, fillers = form_of(part.triples, values, part.returned)
    branches = shape.branches if len(shape.branches) > 1 else ()
    return _Placing(
        (form, frozenset(form_of(branch.triples, values)[0] for branch in branches)),
        fillers[: form.constants],
        frozenset(slot for slot, term in enumerate(fillers) if term in part.returned),
        [(slot, value) for slot, term in enumerate(fillers) for value in part.choices.get(term, ())],
        [part.names.get(term, "") for term in fillers],
    )
