"""The dictionary between RDF terms and the integers that stand for them.

The kind of a term shows in its code, so that no inner loop needs the dictionary: unknowns (blank nodes and
variables) are negative, IRIs are even and literals are odd.

>>> terms = Terms()
>>> name = terms.constant('"Ada"@en')
>>> is_literal(name), terms.text(name), is_unknown(terms.unknown("x"))
(True, '"Ada"@en', True)
"""

from __future__ import annotations

from collections.abc import Iterator

from logic_lgg.model.spelling import is_container_property

__all__ = ["Term", "Terms", "Triple", "is_iri", "is_legal", "is_literal", "is_unknown"]

Term = int
Triple = tuple[Term, Term, Term]


def is_unknown(term: Term) -> bool:
    return term < 0


def is_iri(term: Term) -> bool:
    return term >= 0 and not term & 1


def is_literal(term: Term) -> bool:
    return term >= 0 and term & 1 == 1


def is_legal(triple: Triple) -> bool:
    """Whether an RDF graph may hold this triple."""
    return not is_literal(triple[0]) and is_iri(triple[1])


class Terms:
    """Constants are keyed by their canonical N-Triples text, as `model.spelling` writes it.

    `Terms(parent)` extends a dictionary without changing it, so that what one call adds is freed with that
    call's result. The parent must not grow afterwards.
    """

    def __init__(self, parent: Terms | None = None) -> None:
        self._parent = parent
        self._first: int = parent._first + len(parent._texts) if parent else 0
        self._lowest: Term = parent._lowest if parent else 0
        self._codes: dict[str, Term] = {}
        self._texts: list[str] = []
        self._labels: dict[Term, str] = {}
        self._containers: list[Term] = []
        self._scanned = 0

    def constant(self, text: str) -> Term:
        code = self._codes.get(text)
        if code is None and self._parent:
            code = self._parent.find(text)
        if code is None:
            code = self._codes[text] = 2 * (self._first + len(self._texts)) + (text[0] == '"')
            self._texts.append(text)
        return code

    def iri(self, iri: str) -> Term:
        return self.constant(f"<{iri}>")

    def find(self, text: str) -> Term | None:
        code = self._codes.get(text)
        return self._parent.find(text) if code is None and self._parent else code

    def text(self, constant: Term) -> str:
        index = (constant >> 1) - self._first
        return self._parent.text(constant) if index < 0 and self._parent else self._texts[index]

    def sort_key(self, term: Term) -> tuple[int, str]:
        """Constants by their text, then unknowns by their age."""
        return (-term, "") if term < 0 else (0, self.text(term))

    def container_properties(self) -> list[Term]:
        """Each of rdf:_1, rdf:_2, ... that has a code."""
        self._containers += [
            self._codes[text] for text in self._texts[self._scanned :] if is_container_property(text)
        ]
        self._scanned = len(self._texts)
        return (self._parent.container_properties() if self._parent else []) + self._containers

    def starting_with(self, text: str) -> list[Term]:
        own = [code for each, code in self._codes.items() if each.startswith(text)]
        return (self._parent.starting_with(text) if self._parent else []) + own

    def own_constants(self) -> Iterator[tuple[str, Term]]:
        """The constants that this dictionary adds to its parent."""
        return iter(self._codes.items())

    def unknown(self, label: str = "") -> Term:
        """A new unknown. The label, without `?` or `_:`, is a name to show and need not be unique."""
        self._lowest -= 1
        if label:
            self._labels[self._lowest] = label
        return self._lowest

    def label(self, unknown: Term) -> str:
        return self._labels.get(unknown) or (self._parent.label(unknown) if self._parent else "")

    def relabel(self, unknown: Term, label: str) -> None:
        self._labels[unknown] = label
