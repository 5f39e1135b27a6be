"""The triple patterns that the body of a query stands for, with lists, blank nodes and paths spelled out."""

from __future__ import annotations

from typing import cast

from lark import Token, Tree

from logic_lgg.formats.reading.query_constants import Constants
from logic_lgg.formats.reading.query_syntax import error_at
from logic_lgg.model import Term, Terms, Triple
from logic_lgg.model.spelling import RDF

__all__ = ["Body", "Node", "subtrees", "tokens"]

Node = Tree[Token]


def subtrees(tree: Node) -> list[Node]:
    return [child for child in tree.children if isinstance(child, Tree)]


def tokens(tree: Node) -> list[Token]:
    """All tokens under a node, in the order of the text."""
    found: list[Token] = []
    pending: list[Node | Token] = [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, Tree):
            pending += reversed(item.children)
        else:
            found.append(item)
    return found


class Body:
    def __init__(self, terms: Terms, constants: Constants, name: str) -> None:
        self.triples: list[Triple] = []
        self.variables: dict[str, Term] = {}
        """In order of first use."""
        self.extras: list[Node] = []
        """The parts that are not triple patterns: FILTER, OPTIONAL and so on."""
        self._terms = terms
        self._constants = constants
        self._name = name
        self._blanks: dict[str, tuple[Term, int]] = {}
        self._block = 0

    def add_rule_body(self, body: Node) -> None:
        for pattern in subtrees(body):
            s, p, o = map(self._node, pattern.children)
            self.triples.append((s, p, o))

    def add_group(self, group: Node) -> None:
        self._block += 1
        for part in subtrees(group):
            if part.data == "statement":
                subject = self._node(part.children[0])
                for properties in part.children[1:]:
                    self._add_properties(subject, cast(Node, properties))
            elif part.data == "group":
                self.add_group(part)
            else:
                self.extras.append(part)
        self._block += 1

    def _add_properties(self, subject: Term, properties: Node) -> None:
        for verb, *objects in (item.children for item in subtrees(properties)):
            steps = self._steps(verb)
            for item in objects:
                # A pattern goes before those of its object's brackets, as in the text.
                position = len(self.triples)
                value = self._node(item)
                stops = [subject, *(self._terms.unknown() for _ in steps[1:]), value]
                self.triples[position:position] = [
                    (stops[i + 1], link, stops[i]) if backward else (stops[i], link, stops[i + 1])
                    for i, (link, backward) in enumerate(steps)
                ]

    def _steps(self, path: Node | Token) -> list[tuple[Term, bool]]:
        """The properties along a path, each with whether it is walked backward."""
        if isinstance(path, Token):
            return [(self._node(path), False)]
        steps = []
        for child in path.children:
            steps += self._steps(child)
        if path.data == "inverse":
            return [(link, not backward) for link, backward in reversed(steps)]
        return steps

    def _node(self, item: Node | Token) -> Term:
        if isinstance(item, Token):
            if item.type == "VARIABLE":
                return self._variable(item)
            if item.type == "BLANK_LABEL":
                return self._labelled_blank(item)
            return self._terms.constant(self._constants.constant(item))
        if item.data == "literal":
            return self._terms.constant(self._constants.literal(*tokens(item)))
        if item.data in ("list", "nil"):
            return self._list(item)
        blank = self._terms.unknown()
        for properties in subtrees(item):
            self._add_properties(blank, properties)
        return blank

    def _list(self, items: Node) -> Term:
        cells = [*(self._terms.unknown() for _ in items.children), self._terms.iri(RDF + "nil")]
        for i, item in enumerate(items.children):
            self.triples.append((cells[i], self._terms.iri(RDF + "first"), self._node(item)))
            self.triples.append((cells[i], self._terms.iri(RDF + "rest"), cells[i + 1]))
        return cells[0]

    def _variable(self, token: Token) -> Term:
        name = self._constants.identifier(token, token[1:])
        if name not in self.variables:
            self.variables[name] = self._terms.unknown(name)
        return self.variables[name]

    def _labelled_blank(self, token: Token) -> Term:
        label = self._constants.identifier(token, token[2:])
        if label not in self._blanks:
            self._blanks[label] = self._terms.unknown(label), self._block
        blank, block = self._blanks[label]
        if block != self._block:
            cause = f"SPARQL does not let two groups share the blank node {token}; use a variable"
            raise error_at(token, self._name, cause)
        return blank
