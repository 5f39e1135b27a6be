"""One text for all the ways to write a program.

The text is the program itself with its statements, body literals, elements and alternatives in another order,
and its variables and helper predicates renamed one to one. So programs with the same text have the same
meaning, however ties are broken. Tokens are read, not clingo's syntax tree, since every command does this.

>>> canonical(["out(X) :- h(X, Y), X != Y.", "h(A, B) :- in(A, B, C)."], {"out"})
'$0 ( V0 , V1 ) :- [ in ( V0 , V1 , _ ) ]\\nout ( V0 ) :- [ != [ V0 ; V1 ] ; $0 ( V0 , V1 ) ]'
"""

from __future__ import annotations

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from logic_lgg.programs.datalog import BUILTINS
from logic_lgg.programs.scanning import STRING

__all__ = ["canonical", "digest"]

_TOKEN = re.compile(rf"{STRING.pattern}|#?[\w']+|:-|:~|[!<>=]=|<>|\.\.|\*\*|\S")
_VARIABLE = re.compile(r"_*[A-Z]")
_NAME = re.compile(r"_*[a-z]")
_SYMMETRIC = {"=": "=", "==": "=", "!=": "!=", "<>": "!="}
_TURNED = {">": "<", ">=": "<="}
_COMPARISONS = {*_SYMMETRIC, *_TURNED, *_TURNED.values()}
_DEPTH = {"(": 1, "{": 1, "[": 1, ")": -1, "}": -1, "]": -1}
_MOST_TIES = 64

_Tokens = tuple[str, ...]
_Numbering = tuple[str, ...]
"""The variables in the order in which they were met."""


@dataclass(frozen=True)
class _Predicate:
    name: str


@dataclass(frozen=True)
class _Unordered:
    items: tuple[_Sequence, ...]


_Sequence = tuple[str | _Predicate | _Unordered, ...]


def digest(statements: Iterable[str], interface: Collection[str] | None) -> str:
    """A short hash of the canonical text."""
    return hashlib.sha256(canonical(statements, interface).encode()).hexdigest()[:16]


def canonical(statements: Iterable[str], interface: Collection[str] | None) -> str:
    """`interface` names the predicates that a caller supplies or reads. With None, all keep their names."""
    part: _Tokens = ()
    parsed = []
    for code in statements:
        tokens = tuple(_TOKEN.findall(code))
        if tokens[0] == "#program":
            part = () if tokens[1:] == ("base", ".") else tokens
        else:
            parsed.append(_Statement(tokens, part))
    names = {} if interface is None else _helper_names(parsed, interface)
    return "\n".join(sorted({statement.text(names) for statement in parsed}))


def _helper_names(statements: Sequence[_Statement], interface: Collection[str]) -> dict[str, str]:
    """Helpers are numbered by the statements that use them, which tell more of them apart in each round."""
    defined = {name for statement in statements for name in statement.defines}
    read = {name for statement in statements for name in statement.reads}
    kept = {*interface, *(name for name, _ in BUILTINS)}.union(*(each.other_names for each in statements))
    # The package's own additions to a program begin with an underscore.
    names = {name: "$" for name in sorted(defined & read - kept) if not name.startswith("_")}
    told_apart = 1
    while told_apart < len(names):
        uses = defaultdict(set)
        for statement in statements:
            if used := names.keys() & (statement.defines | statement.reads):
                text = statement.text(names)
                for name in used:
                    uses[name].add((names[name], text, name in statement.defines))
        kinds = sorted({tuple(sorted(use)) for use in uses.values()})
        if len(kinds) == told_apart:
            break
        names = {name: f"${kinds.index(tuple(sorted(uses[name])))}" for name in names}
        told_apart = len(kinds)
    return {name: f"${number}" for number, name in enumerate(sorted(names, key=names.__getitem__))}


class _Statement:
    def __init__(self, tokens: _Tokens, part: _Tokens) -> None:
        self.defines: set[str] = set()
        self.reads: set[str] = set()
        self.other_names: set[str] = set()
        """Those that stand where they were not understood, as after #show, and so may be predicates."""
        self._counts = Counter(tokens)
        tokens = tokens[tokens[:2] == ("#false", ":-") :]
        head, *body = _split(tokens[:-1], ":-")
        if tokens[-1] != "." or (tokens[0].startswith("#") and tokens[0] != "#minimize"):
            whole = self._verbatim(tokens)
        elif body:
            whole = (*self._literal(head, self.defines), ":-", _unordered(self._body(body[0])))
        else:
            whole = self._literal(head, self.defines)
        self._whole = (*self._verbatim(part), *whole)

    def text(self, names: Mapping[str, str]) -> str:
        return " ".join(_least(self._whole, [()], names)[0])

    def _verbatim(self, tokens: _Tokens) -> _Sequence:
        self.other_names.update(filter(_NAME.match, tokens))
        return tokens

    def _body(self, tokens: _Tokens) -> Iterator[_Sequence]:
        """A condition reaches from its colon to the next semicolon."""
        for group in _split(tokens, ";"):
            before, *condition = _split(group, ":")
            literals = _split(before, ",")
            if condition:
                conditional = group[len(before) - len(literals.pop()) :]
                yield self._element(conditional, self.reads)
            yield from map(self._premise, literals)

    def _element(self, tokens: _Tokens, role: set[str] | None) -> _Sequence:
        """Without a `role`, terms stand before the colon and no literal."""
        first, *condition = _split(tokens, ":")
        if len(condition) > 1:
            return self._verbatim(tokens)
        own = self._verbatim(first) if role is None else self._literal(first, role)
        return (*own, ":", _unordered(map(self._premise, _split(condition[0], ",")))) if condition else own

    def _premise(self, tokens: _Tokens) -> _Sequence:
        if _is_atom(tokens):
            tokens = tuple("_" if self._counts[t] == 1 and _VARIABLE.match(t) else t for t in tokens)
        return self._literal(tokens, self.reads)

    def _literal(self, tokens: _Tokens, role: set[str]) -> _Sequence:
        if tokens[:1] == ("not",):
            return ("not", *self._literal(tokens[1:], self.reads))
        if _is_atom(tokens):
            role.add(tokens[0])
            if ";" not in tokens:
                return (_Predicate(tokens[0]), *tokens[1:])
            return _Predicate(tokens[0]), "(", _unordered(_split(tokens[2:-1], ";")), ")"
        outermost = {token: place for place, token in _outermost(tokens)}
        if outermost.keys() & {":", ";", ",", "|"} or tokens.count("{") > 1:
            return self._verbatim(tokens)
        if "{" in outermost:
            start, end = tokens.index("{"), tokens.index("}")
            has_terms = any(token.startswith("#") for token in tokens[:start])
            elements = _split(tokens[start + 1 : end], ";")
            inner = _unordered(self._element(each, None if has_terms else role) for each in elements)
            # A bound without an operator has <=.
            lower, upper = tokens[:start], tokens[end + 1 :]
            if lower[-1:] == (">=",) and not upper:
                lower, upper = (), lower[:-1]
            elif upper[:1] == ("=",) and upper[-1].isdigit() and len(upper) == 2 and not lower:
                lower = upper = upper[1:]
            lower, upper = lower[: -1 if lower[-1:] == ("<=",) else None], upper[upper[:1] == ("<=",) :]
            return (*self._verbatim(lower), "{", inner, "}", *self._verbatim(upper))
        self._verbatim(tokens)
        places = [place for place, token in _outermost(tokens) if token in _COMPARISONS]
        if len(places) != 1:
            return tokens
        left, operator, right = tokens[: places[0]], tokens[places[0]], tokens[places[0] + 1 :]
        if operator in _SYMMETRIC:
            return _SYMMETRIC[operator], _Unordered((left, right))
        return (*right, _TURNED[operator], *left) if operator in _TURNED else tokens


def _outermost(tokens: _Tokens) -> Iterator[tuple[int, str]]:
    """The tokens that no bracket holds, and the opening brackets among them."""
    depth = 0
    for place, token in enumerate(tokens):
        if not depth:
            yield place, token
        depth += _DEPTH.get(token, 0)


def _split(tokens: _Tokens, separator: str) -> list[_Tokens]:
    if separator not in tokens:
        return [tokens]
    cuts = [place for place, token in _outermost(tokens) if token == separator]
    return [tokens[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(tokens)], strict=True)]


def _is_atom(tokens: _Tokens) -> bool:
    if not (tokens and _NAME.match(tokens[0])) or tokens[0] == "not":
        return False
    return [token for _, token in _outermost(tokens[1:])] in ([], ["("])


def _unordered(items: Iterable[_Sequence]) -> _Unordered:
    return _Unordered(tuple(dict.fromkeys(items)))


def _least(
    sequence: _Sequence, numberings: list[_Numbering], names: Mapping[str, str]
) -> tuple[list[str], list[_Numbering]]:
    """The first spelling in the alphabet that one of the numberings can go on to, and those that give it."""
    spelled = []
    for item in sequence:
        if isinstance(item, _Predicate):
            spelled.append(names.get(item.name, item.name))
        elif isinstance(item, _Unordered):
            inner, numberings = _least_order(item.items, numberings, names)
            spelled += inner
        elif _VARIABLE.match(item):
            numberings = [each if item in each else (*each, item) for each in numberings]
            number = min(each.index(item) for each in numberings)
            numberings = [each for each in numberings if each.index(item) == number]
            spelled.append(f"V{number}")
        else:
            spelled.append(item)
    return spelled, numberings


def _least_order(
    items: tuple[_Sequence, ...], numberings: list[_Numbering], names: Mapping[str, str]
) -> tuple[list[str], list[_Numbering]]:
    states = [(numbering, items) for numbering in numberings]
    spelled = []
    for _ in items:
        options = [
            (*_least(item, [numbering], names), left[:place] + left[place + 1 :])
            for numbering, left in states
            for place, item in enumerate(left)
        ]
        least = min(option[0] for option in options)
        ties = ((each, left) for text, found, left in options if text == least for each in found)
        states = list(dict.fromkeys(ties))[:_MOST_TIES]
        spelled += [";", *least]
    return ["[", *spelled[1:], "]"], [numbering for numbering, _ in states]
