"""One CONSTRUCT query as statements: a rule for each triple of its template and each way to match."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence, Set
from itertools import count, pairwise

from lark import Token, Tree

from logic_lgg.errors import RuleError, suggestion
from logic_lgg.programs.construct.bodies import Body, Ways, atom, both, either, equation, is_variable
from logic_lgg.programs.construct.conditions import Condition, unknown_function
from logic_lgg.programs.construct.terms import Node, Prologue, fault

__all__ = ["statements_of"]

_PATHS = ("path", "sequence", "inverse", "repeated")
_WORD = re.compile("[A-Za-z0-9]+")
_MOST_WORDS = 2


def statements_of(query: Node, prologue: Prologue, helpers: set[str]) -> list[str]:
    """`helpers` gathers the names of the file's helper predicates."""
    _, template, where, *table = query.children
    try:
        whole = Tree("group", [Tree("union", [where]), *table]) if table else where
        return _Query(prologue, helpers).statements(template, whole)
    except RuleError as error:
        error.line = error.line or query.children[0].line
        raise


def _kind(node: Node) -> str:
    return str(node.type if isinstance(node, Token) else node.data)


def _variables(node: Node) -> list[Token]:
    return list(node.scan_values(lambda token: token.type == "VARIABLE"))


def _unused(stem: str, taken: Collection[str]) -> str:
    names = (f"{stem}{number if number > 1 else ''}" for number in count(1))
    return next(name for name in names if name not in taken)


class _Query:
    def __init__(self, prologue: Prologue, helpers: set[str]) -> None:
        self._prologue = prologue
        self._helpers = helpers
        self._names: dict[str, str] = {}
        self._fresh = count()
        self._statements: list[str] = []

    def statements(self, template: Node, where: Node) -> list[str]:
        self._check(template, where)
        ways = self._group(where, frozenset())
        earlier = len(self._statements)
        for head in (self._triples(triples) for triples in template.children):
            for conclusion in head:
                (body,) = conclusion
                self._derive(body.literals[0], [way for way in ways if body.matched <= way.variables])
        if len(self._statements) == earlier:
            raise RuleError("this query can construct nothing, whatever the data")
        return list(dict.fromkeys(self._statements))

    def _check(self, template: Node, where: Node) -> None:
        for node in (n for tree in template.iter_subtrees_topdown() for n in tree.children):
            if _kind(node) in ("BLANK_LABEL", "anonymous", "described"):
                raise fault(node, "a rule cannot construct a blank node: it could invent new ones for ever")
            if _kind(node) in _PATHS:
                raise fault(node, "a template cannot hold a path")
        binding = (t for t in where.iter_subtrees() if t.data in ("triples", "column", "values"))
        known = {f"?{variable[1:]}" for tree in binding for variable in _variables(tree)}
        known.update(f"?{bind.children[1][1:]}" for bind in where.find_data("bind"))
        for variable in (*_variables(template), *_variables(where)):
            if f"?{variable[1:]}" not in known:
                raise fault(variable, f"no pattern gives {variable} a value{suggestion(variable, known)}")

    def _derive(self, head: str, ways: Ways) -> None:
        for way in ways:
            while way.unsafe:  # as after a path of no steps, which any node has
                (way,) = both([[way], [atom(self._nodes(), way.unsafe[:1])]])
            body = ", ".join(dict.fromkeys(way.literals))
            self._statements.append(f"{head} :- {body}." if body else f"{head}.")

    def _nodes(self) -> str:
        self._statements += "node(X) :- triple(X, _, _).", "node(X) :- triple(_, _, X)."
        return "node"

    def _variable(self, key: str, wish: str) -> str:
        if key not in self._names:
            stem = wish[0].upper() + wish[1:] if re.fullmatch("[A-Za-z][A-Za-z0-9_]*", wish) else "V"
            self._names[key] = _unused(stem, self._names.values())
        return self._names[key]

    def _helper(self, kind: str, *about: Node) -> str:
        """Named after its first properties or variables, since `explain` and errors show the name."""
        wanted = ("VARIABLE",) if kind == "values" else ("PREFIXED_NAME", "IRI")
        tokens = Tree(kind, list(about)).scan_values(lambda token: _kind(token) in wanted)
        words = dict.fromkeys(word for token in tokens for word in _WORD.findall(token)[-1:])
        name = _unused("_".join([kind, *list(words)[:_MOST_WORDS]]), self._helpers)
        self._helpers.add(name)
        return name

    def _some(self) -> str:
        return self._variable(str(next(self._fresh)), "Some")

    def _term(self, node: Node) -> str:
        kind = _kind(node)
        if kind == "VARIABLE":
            return self._variable(f"?{node[1:]}", node[1:])
        if kind == "BLANK_LABEL":
            return self._variable(node, node[2:])
        if kind in ("anonymous", "described"):
            return self._some()
        if kind == "call":
            raise unknown_function(node.children[0])
        if kind != "literal" and not isinstance(node, Token):
            raise fault(node, "a variable or a constant must stand here")
        return self._prologue.spelled(node)

    def _group(self, group: Node, outer: Set[str]) -> Ways:
        """`outer` are the variables that the query around an EXISTS binds."""
        ways = [Body()]
        for part in group.children:
            if part.data == "bind":
                value, variable = map(self._term, part.children)
                ways = [
                    both([[way], [equation(variable, value)]])[0]
                    if not is_variable(value) or value in way.variables | outer
                    else way
                    for way in ways
                ]
            elif part.data != "filter":
                ways = both([ways, self._element(part, outer)])
        for part in group.children:  # a filter is about its whole group
            if part.data == "filter":
                ways = either(kept for way in ways for kept in self._filtered(way, part.children[0], outer))
        return ways

    def _element(self, part: Node, outer: Set[str]) -> Ways:
        if part.data == "triples":
            return both(self._triples(part))
        if part.data == "union":
            return [way for group in part.children for way in self._group(group, outer)]
        if part.data == "column":
            return self._table(part.children[:1], [[value] for value in part.children[1:]])
        variables = [child for child in part.children if isinstance(child, Token)]
        for row in (rows := part.children[len(variables) :]):
            if len(row.children) != len(variables):
                raise fault(row, f"this row needs {len(variables)} values")
        return self._table(variables, [row.children for row in rows])

    def _table(self, variables: Sequence[Node], rows: Sequence[Sequence[Node]]) -> Ways:
        name = self._helper("values", *variables)
        self._statements += (f"{name}({', '.join(map(self._term, row))})." for row in rows)
        return [atom(name, list(map(self._term, variables)))] * bool(rows)

    def _filtered(self, way: Body, condition: Node, outer: Set[str]) -> Ways:
        bound = way.variables | outer

        def exists(group: Node) -> str:
            shared = sorted(bound & set(map(self._term, _variables(group))))
            head = atom(self._helper("exists", group), shared).literals[0]
            inner = self._group(group, bound)
            if any(not outer.isdisjoint(set(shared) - one.variables - way.variables) for one in inner):
                raise fault(group, "an EXISTS can only test the variables of the group right around it")
            for one in inner or [Body(("0 = 1",))]:
                # What only its filters mention gets its values from the patterns around it.
                self._derive(head, [one] if one.variables >= set(shared) else both([[way], [one]]))
            return head

        return both([[way], Condition(self._prologue, self._term, exists, bound).ways(condition)])

    def _triples(self, triples: Node) -> list[Ways]:
        subject, *properties = triples.children
        term, parts = self._node(subject)
        return parts + self._properties(term, properties)

    def _node(self, node: Node) -> tuple[str, list[Ways]]:
        term = self._term(node)
        return term, self._properties(term, node.children) if _kind(node) == "described" else []

    def _properties(self, subject: str, properties: Sequence[Node]) -> list[Ways]:
        parts = []
        for verb, *values in (property.children for property in properties):
            for value, inner in map(self._node, values):
                parts += [self._path(subject, verb, value), *inner]
        return parts

    def _path(self, start: str, path: Node, end: str) -> Ways:
        kind = _kind(path)
        if kind not in _PATHS:
            return [atom("triple", [start, self._term(path), end])]
        steps = path.children
        if kind == "inverse":
            return self._path(end, steps[0], start)
        if kind == "path":
            return [way for step in steps for way in self._path(start, step, end)]
        if kind == "sequence":
            stops = pairwise([start, *(self._some() for _ in steps[1:]), end])
            return both(
                [self._path(here, step, there) for step, (here, there) in zip(steps, stops, strict=True)]
            )
        step, mark = steps
        ways = self._path(start, step, end) if mark == "?" else [atom(self._repeated(step), [start, end])]
        return ways if mark == "+" else [equation(start, end), *ways]

    def _repeated(self, step: Node) -> str:
        name = self._helper("path", step)
        start, middle, end = (self._variable(wish, wish) for wish in ("From", "Via", "To"))
        head = f"{name}({start}, {end})"
        self._derive(head, self._path(start, step, end))
        self._derive(head, both([[atom(name, [start, middle])], self._path(middle, step, end)]))
        return name
