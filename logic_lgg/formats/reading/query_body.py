"""The branches that the WHERE clause of a query stands for.

Whatever --relax drops, each solution of a part, less some variables, remains a solution of what is kept.
Joins, unions and projections preserve that.
"""

from __future__ import annotations

import re
from typing import cast

from logic_lgg.formats.reading.query_branches import MAX_BRANCHES, Branch, TooManyBranches, joined
from logic_lgg.formats.reading.query_columns import Column, selected
from logic_lgg.formats.reading.query_parser import Leaf, Node, subtrees
from logic_lgg.formats.reading.query_patterns import Patterns, first_leaf, span

__all__ = ["Body"]

_MOST_COPIES = 200


class Body:
    def __init__(self, patterns: Patterns) -> None:
        self.ignored: list[str] = []
        """The modifiers of the outermost query that have no bearing on its set of answers."""
        self._patterns = patterns
        self._source = patterns.source
        self._dropped = patterns.dropped
        self._named: dict[str, Node] = {}
        self._copies = 0

    def query(self, query: Node, *, outermost: bool = True) -> tuple[list[Column], list[Branch]]:
        parts = {part.data: part for part in subtrees(query)}
        parts |= {part.data: part for part in subtrees(parts["modifiers"])} if "modifiers" in parts else {}
        columns = selected(query, parts, self._patterns)
        for part in subtrees(query):
            if part.data == "named_subquery":
                keyword, group, label = part.children
                self._dropped.add(first_leaf(keyword).at, "a named subquery (WITH)", keeps="its patterns")
                self._named[self._source.words[first_leaf(label).at]] = cast(Node, group)
        if "body" in parts:
            triples = (map(self._patterns.term, pattern.children) for pattern in subtrees(parts["body"]))
            branches = [Branch([(s, p, o) for s, p, o in triples])]
        else:
            branches = self._group(parts["group"]) if "group" in parts else [Branch()]
        for modifier, construct in (("grouping", "GROUP BY"), ("having", "HAVING")):
            if modifier in parts:
                self._dropped.add(first_leaf(parts[modifier]).at, construct)
        if "values" in parts:
            branches = self._joined(branches, parts["values"])
        if outermost:
            self.ignored = [
                "ORDER BY" if leaf.type == "ORDER" else leaf.type
                for kind in ("dataset", "order", "slice")
                if kind in parts
                for leaf in parts[kind].children
                if isinstance(leaf, Leaf) and leaf.type in ("FROM", "ORDER", "LIMIT", "OFFSET")
            ]
        if "described" in parts and columns and not any(column.variable for column in columns):
            name = self._patterns.unused("?resource")
            rows = [Branch(equal={name: self._patterns.term(iri)}) for iri in parts["described"].children]
            if len(rows) <= MAX_BRANCHES:
                return [Column(name, name, 0)], rows
        if columns is None:
            columns = [
                Column(variable, variable, first_leaf(query).at) for variable in self._patterns.variables
            ]
        return columns, branches

    def _group(self, group: Node) -> list[Branch]:
        self._patterns.block += 1
        branches = [Branch()]
        for part in subtrees(group):
            branches = self._joined(branches, part)
        self._patterns.block += 1
        return branches

    def _joined(self, branches: list[Branch], part: Node) -> list[Branch]:
        try:
            return joined(branches, self._part(part))
        except TooManyBranches:
            start, end = span(part)
            if not self._dropped.relax:
                cause = (
                    f"UNION, VALUES and | may make {MAX_BRANCHES:,} branches, and this part makes more; "
                    "--relax drops it"
                )
                raise self._source.error(start, cause, "too many branches") from None
            self._dropped.add(start, f"a union beyond {MAX_BRANCHES:,} branches")
            self._may_bind(start, end)
            return branches

    def _part(self, part: Node) -> list[Branch]:
        match part.data:
            case "statement":
                return self._patterns.statement(part)
            case "group":
                return self._group(part)
            case "union":
                return self._union(part)
            case "select":
                return self._subquery(part)
            case "include":
                return self._included(part)
            case "values" if self._patterns.keeps_more or not self._dropped.relax:
                return self._values(part)
            case "graph":
                keyword, name, group = part.children
                self._dropped.add(first_leaf(keyword).at, "GRAPH", keeps="its patterns")
                self._may_bind(*span(name))
                return self._group(cast(Node, group))
            case "optioned":
                return self._with_option(part)
            case "values":
                self._dropped.add(first_leaf(part).at, "VALUES")
                for variable in part.children[1:-1]:
                    self._may_bind(*span(variable))
            case _:
                start, end = span(part)
                self._dropped.add(start, self._source.kinds[start])
                if self._source.kinds[start] not in ("FILTER", "MINUS"):
                    self._may_bind(start, end)
        return [Branch()]

    def _may_bind(self, start: int, end: int) -> None:
        variables = self._source.variables(start, end)
        self._dropped.may_bind(variables)
        for variable in variables:
            self._patterns.variables.setdefault(variable, False)

    def _union(self, union: Node) -> list[Branch]:
        branches: list[Branch] = []
        for group in subtrees(union):
            branches += self._group(group)
            if len(branches) > MAX_BRANCHES:
                raise TooManyBranches
        return branches

    def _values(self, values: Node) -> list[Branch]:
        keyword, *names, table = values.children
        table = cast(Node, table)
        variables = list(map(self._patterns.term, names))
        rows = (
            [[cell] for cell in table.children]
            if table.data == "cells"
            else [r.children for r in subtrees(table)]
        )
        branches = {}
        for row in rows:
            if len(row) != len(variables):
                cause = f"each row of this VALUES needs {len(variables)} values, but one has {len(row)}"
                raise self._source.error(first_leaf(row[0] if row else keyword).at, cause)
            pairs = tuple(
                (variable, self._patterns.term(cell))
                for variable, cell in zip(variables, row, strict=True)
                if first_leaf(cell).type != "UNDEF"
            )
            if (branch := Branch()).equate(pairs):
                branches[pairs] = branch
        if len(branches) > MAX_BRANCHES:
            raise TooManyBranches
        return list(branches.values())

    def _included(self, include: Node) -> list[Branch]:
        at = span(include)[1] - 1
        name = self._source.words[at]
        if name not in self._named:
            raise self._source.error(at, f"no WITH before this defines {name}")
        group = self._named.pop(name)  # so that it cannot include itself
        try:
            return self._copy(group)
        finally:
            self._named[name] = group

    def _copy(self, group: Node) -> list[Branch]:
        """Of a group that may be read several times. Copies within copies grow exponentially."""
        self._copies += 1
        if self._copies > _MOST_COPIES:
            cause = f"INCLUDE and OPTION repeat groups more than {_MOST_COPIES} times"
            raise self._source.error(first_leaf(group).at, cause, "too large")
        return self._group(group)

    def _subquery(self, query: Node) -> list[Branch]:
        self._dropped.add(first_leaf(query).at, "a subquery (SELECT)", keeps="its patterns")
        outer, self._patterns.variables = self._patterns.variables, {}
        try:
            columns, branches = self.query(query, outermost=False)
        finally:
            self._patterns.variables = outer
        for column in columns:
            self._patterns.use(column.name)
        names = {column.variable: column.name for column in reversed(columns) if column.variable}
        self._dropped.may_bind(
            [column.name for column in columns if names.get(column.variable) != column.name]
        )
        if not names:
            # It shares no variable with the rest, and an aggregate gives a row even where nothing matches.
            return [Branch()]
        return self._showing(names, branches)

    def _with_option(self, part: Node) -> list[Branch]:
        """Virtuoso's OPTION (TRANSITIVE, t_in(?x), t_out(?y)) makes a group a step of a path like `+`."""
        group, keyword, arguments = part.children
        self._dropped.add(first_leaf(keyword).at, "a group with OPTION")
        self._may_bind(*span(part))
        options = " ".join(self._source.words[slice(*span(arguments))])
        branches = [Branch()]
        if not re.search(r"(?i)t_min(?! \( [1-9])|inference", options):
            for end in re.findall(r"(?i)\bt_(?:in|out) \(([^)]*)", options):
                shown = {f"?{name}": f"?{name}" for name in re.findall(r"[?$](\w+)", end)}
                branches = joined(branches, self._showing(shown, self._copy(cast(Node, group))))
        return branches

    def _showing(self, names: dict[str, str], branches: list[Branch]) -> list[Branch]:
        """With these variables renamed, and all others hidden from the rest of the query."""

        def name(term: str) -> str:
            if term[0] == "?" and term not in names:
                names[term] = self._patterns.unused(term)
            return names.get(term, term)

        return [branch.renamed(name) for branch in branches]
