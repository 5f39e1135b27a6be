"""The triple patterns that a statement stands for, with lists, blank nodes and paths spelled out."""

from __future__ import annotations

import re
from itertools import chain, count, pairwise
from typing import cast

from logic_lgg.formats.reading.query_branches import MAX_BRANCHES, Branch, TooManyBranches, joined
from logic_lgg.formats.reading.query_constants import Constants
from logic_lgg.formats.reading.query_parser import Leaf, Node, subtrees
from logic_lgg.formats.reading.query_prefixes import ENGINE_NAMESPACES
from logic_lgg.formats.reading.query_relaxing import Dropped
from logic_lgg.formats.reading.query_text import QueryText
from logic_lgg.model.spelling import RDF

__all__ = ["Patterns", "first_leaf", "span"]

_MEANINGS = {"*": "zero or more", "+": "one or more", "?": "zero or one", "{}": "a count of steps"}


def first_leaf(item: Node | Leaf) -> Leaf:
    while not isinstance(item, Leaf):
        item = item.children[0]
    return item


def span(item: Node | Leaf) -> tuple[int, int]:
    """The positions from the first word of an expression to after its last."""
    last = item
    while not isinstance(last, Leaf):
        last = last.children[-1]
    return first_leaf(item).at, last.at + 1


class Patterns:
    """Terms are text: a constant, `?variable`, `_:label n` in the nth block, or `_n` without a name.

    With `keeps_more`, --relax makes a union of what it would otherwise drop: VALUES and paths of no steps.
    """

    def __init__(self, source: QueryText, constants: Constants, dropped: Dropped, keeps_more: bool) -> None:
        self.source = source
        self.constants = constants
        self.dropped = dropped
        self.keeps_more = keeps_more
        self.variables: dict[str, bool] = {}
        """Those in scope, in order of first use, and whether a part that is read uses them."""
        self.block = 0
        self._blocks: dict[str, int] = {}
        self._numbers = count()
        self._taken: set[str] = set()

    def statement(self, statement: Node) -> list[Branch]:
        subject, branches = self._node(statement.children[0])
        for properties in statement.children[1:]:
            branches = joined(branches, self._properties(subject, cast(Node, properties)))
        return branches

    def term(self, item: Node | Leaf) -> str:
        """One that needs no patterns of its own."""
        if isinstance(item, Leaf):
            if item.type == "VARIABLE":
                return self.use(self.constants.variable(item.at))
            return self._labelled(item.at) if item.type == "BLANK_LABEL" else self.constants.constant(item.at)
        if item.data == "literal":
            return self.constants.literal(*(cast(Leaf, leaf).at for leaf in item.children))
        return f"<{RDF}nil>" if item.data == "nil" else self._anonymous()

    def use(self, variable: str) -> str:
        if not self.variables.get(variable):
            self.variables.pop(variable, None)
            self.variables[variable] = True
        return variable

    def unused(self, variable: str) -> str:
        """A variable like this one that the query does not have."""
        self._taken = self._taken or set(self.source.variables(0, len(self.source.words)))
        names = chain([variable], (f"{variable}_{number}" for number in count(2)))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name

    def _anonymous(self) -> str:
        return f"_{next(self._numbers)}"

    def _labelled(self, at: int) -> str:
        word = self.source.words[at]
        label = self.constants.identifier(at, word[2:])
        if self._blocks.setdefault(label, self.block) != self.block and not self.dropped.relax:
            cause = f"SPARQL does not let two groups share the blank node {word}; use a variable"
            raise self.source.error(at, cause)
        return f"_:{label} {self.block}"

    def _node(self, item: Node | Leaf) -> tuple[str, list[Branch]]:
        branches = [Branch()]
        if isinstance(item, Leaf) or item.data not in ("blank", "list"):
            return self.term(item), branches
        if item.data == "blank":
            blank = self._anonymous()
            return blank, self._properties(blank, subtrees(item)[0])
        cells = [*(self._anonymous() for _ in item.children), f"<{RDF}nil>"]
        for (cell, rest), member in zip(pairwise(cells), item.children, strict=True):
            value, inner = self._node(member)
            links = Branch([(cell, f"<{RDF}first>", value), (cell, f"<{RDF}rest>", rest)])
            branches = joined(joined(branches, inner), [links])
        return cells[0], branches

    def _properties(self, subject: str, properties: Node) -> list[Branch]:
        branches = [Branch()]
        for verb, *objects in (cast(Node, one).children for one in properties.children):
            link = self.term(verb) if isinstance(verb, Leaf) else ""
            for item in objects:
                option = None
                if not isinstance(item, Leaf) and item.data == "optioned_node":
                    item, option, arguments = item.children
                value, inner = self._node(item)
                if option:
                    self.dropped.add(first_leaf(option).at, "a pattern with OPTION")
                    self.dropped.may_bind([subject, link, value, *self.source.variables(*span(arguments))])
                elif not link:
                    branches = joined(branches, self._path(subject, verb, value))
                elif link.startswith(ENGINE_NAMESPACES) and self._is_instruction(first_leaf(verb).at):
                    self.dropped.may_bind([subject, value])
                else:
                    for branch in branches:
                        branch.triples.append((subject, link, value))
                # A pattern goes before those of its object's brackets, as in the text.
                if not isinstance(item, Leaf):
                    branches = joined(branches, inner)
        return branches

    def _is_instruction(self, at: int) -> bool:
        """A query that spells out the namespace is taken at its word, unless --relax can do without."""
        prefix = self.source.words[at].partition(":")[0]
        if (self.keeps_more or not self.dropped.relax) and prefix not in self.constants.assumed:
            return False
        self.dropped.add(at, "a search or a hint for the engine")
        return True

    def _path(self, start: str, path: Node | Leaf, end: str) -> list[Branch]:
        if isinstance(path, Leaf):
            return [Branch([(start, self.term(path), end)])]
        parts = path.children
        match path.data:
            case "inverse":
                branches = self._path(end, parts[0], start)
                return [Branch(branch.triples[::-1], branch.equal) for branch in branches]
            case "sequence":
                stops = [start, *(self._anonymous() for _ in parts[1:]), end]
                branches = [Branch()]
                for (here, there), step in zip(pairwise(stops), parts, strict=True):
                    branches = joined(branches, self._path(here, step, there))
                return branches
            case "alternative":
                branches = []
                for part in parts:
                    branches += self._path(start, part, end)
                    if len(branches) > MAX_BRANCHES:
                        raise TooManyBranches
                return branches
            case "negated":
                return self._negated(start, path, end)
        return self._repeated(start, path, end)

    def _negated(self, start: str, path: Node, end: str) -> list[Branch]:
        first, last = span(path)
        self.dropped.add(first, "the property path operator '!' (negation)", keeps="a step by any property")
        kinds = self.source.kinds
        names = [at for at in range(first, last) if kinds[at] in ("IRI", "PREFIXED_NAME", "A")]
        directions = sorted({kinds[at - 1] == "CIRCUMFLEX" for at in names}) or [False]
        link = self.unused("?property")
        return [Branch([(end, link, start) if backward else (start, link, end)]) for backward in directions]

    def _repeated(self, start: str, path: Node, end: str) -> list[Branch]:
        step, operator = path.children
        first = first_leaf(operator).at
        sign = self.source.words[first] if isinstance(operator, Leaf) else "{}"
        is_counted = sign == "{}" and re.fullmatch("0*[1-9][0-9]*", self.source.words[first + 1])
        may_be_empty = sign != "+" and not is_counted
        name = f"the property path operator '{sign}' ({_MEANINGS[sign]})"
        self.dropped.add(first, name, keeps="the other steps" if may_be_empty else "a first and a last step")
        self.dropped.may_bind([start, end])
        if may_be_empty and not self.keeps_more:
            return [Branch()]
        if sign == "?":
            walks = self._path(start, step, end)
        else:
            walks = self._path(start, step, self._anonymous())
            # Steps with repetitions of their own would double the work at each level.
            if isinstance(step, Leaf) or not step.has("repeated"):
                walks = joined(walks, self._path(self._anonymous(), step, end))
        stay = Branch()
        return [stay, *walks] if may_be_empty and stay.equate([(start, end)]) else walks
