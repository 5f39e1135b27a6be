r"""A file of CONSTRUCT queries as the rule file that says the same.

>>> text = "PREFIX : <urn:>\n# adult\nCONSTRUCT { ?x a :Adult } WHERE { ?x :age ?age FILTER (?age > 17) }"
>>> print(translated(text, "my.rq", {}).text.strip())
prefix("", "urn:").
<BLANKLINE>
% adult
triple(X, "rdf:type", ":Adult") :- triple(X, ":age", Age), value_less(17, Age).
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile
from pathlib import Path

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from logic_lgg.errors import RuleError, suggestion
from logic_lgg.files.shipped import shipped
from logic_lgg.programs.construct.patterns import statements_of
from logic_lgg.programs.construct.terms import Node, Prologue, fault
from logic_lgg.programs.rulefile import RuleFile, parse_rules
from logic_lgg.programs.scanning import name_among

__all__ = ["translated"]

_KEYWORDS = ("BIND", "CONSTRUCT", "EXISTS", "FILTER", "PREFIX", "UNION", "VALUES", "WHERE")
_ONLY_CONSTRUCT = "a rule is written  CONSTRUCT { ... } WHERE { ... }"
_UNSUPPORTED = {
    **dict.fromkeys(("SELECT", "ASK", "DESCRIBE", "INSERT", "DELETE"), _ONLY_CONSTRUCT),
    **dict.fromkeys(("GRAPH", "FROM", "SERVICE"), "rules apply to the one graph that is being saturated"),
    **dict.fromkeys(("LIMIT", "OFFSET", "ORDER", "GROUP", "HAVING"), "a rule applies to each match"),
    "OPTIONAL": "write a second rule for the optional part",
    "MINUS": "write FILTER NOT EXISTS { ... }",
    "UNDEF": "write a UNION",
}
_ARITHMETIC = re.compile(r"[-+*/]")


def translated(text: str, file: str, prefixes: Mapping[str, str]) -> RuleFile:
    """Its text is the translation. Its rules have the names and the lines of their queries."""
    text = re.sub("\r\n?", "\n", text)
    try:
        return _translated(text, file, prefixes)
    except RuleError as error:
        error.file = file
        raise
    except RecursionError:
        raise RuleError("a query is nested too deep", file=file) from None


def _translated(text: str, file: str, prefixes: Mapping[str, str]) -> RuleFile:
    prologue, helpers, written = Prologue(prefixes), set[str](), text.split("\n")
    lines: list[str] = []
    places: list[tuple[str, int]] = []
    start = 0
    for part in _parsed(text).children:
        keyword = part.children[0]
        start = start or keyword.line
        if part.data != "construct":
            prologue.declare(part)
            continue
        # A query with a prologue of its own may have its comment above that.
        comments = _comments_above(keyword.line, written) or _comments_above(start, written)
        name = name_among(comments) or f"{Path(file).name}:{keyword.line}"
        block = ["", *(comments or [f"% {name}"]), *statements_of(part, prologue, helpers)]
        lines += block
        places += [(name, keyword.line)] * len(block)
        start = 0
    declarations = prologue.declarations()
    places[:0] = [("", 1)] * len(declarations)
    try:
        parsed = parse_rules("\n".join([*declarations, *lines, ""]), file, _no_include, labels=False)
    except RuleError as error:
        raise RuleError(error.cause, line=error.line and places[error.line - 1][1]) from None
    rules = (replace(r, name=places[r.line - 1][0], line=places[r.line - 1][1]) for r in parsed.statements)
    return replace(parsed, statements=tuple(rules), is_translated=True)


def _no_include(name: str) -> RuleFile:
    raise ValueError(f"cannot include '{name}'")


def _comments_above(line: int, written: Sequence[str]) -> list[str]:
    above = takewhile(lambda text: text.startswith("#"), map(str.strip, reversed(written[: line - 1])))
    return [f"% {text.lstrip('#').strip()}".rstrip() for text in above][::-1]


@cache
def _parser() -> Lark:
    grammar = (shipped("grammars") / "construct.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", maybe_placeholders=False, propagate_positions=True)


def _parsed(text: str) -> Node:
    try:
        return _parser().parse(text)
    except UnexpectedToken as error:
        raise _unexpected(error.token, error.expected, text) from None
    except UnexpectedInput as error:
        character = text[error.pos_in_stream or 0]
        cause = f"syntax error: unexpected {character!r}"
        if character in "\"'":
            cause = "this string is not closed on its line"
        elif character == "-":
            cause = "a rule cannot use arithmetic"
        elif character == "%":
            cause += "; in SPARQL a comment starts with #"
        raise RuleError(cause, line=error.line, column=error.column) from None


def _unexpected(token: Token, expected: set[str], text: str) -> RuleError:
    word, before = token.upper(), text[: token.start_pos].rstrip()
    if token.type == "$END":
        cause = "syntax error: the file ends within a query; is a bracket missing?"
    elif token.type == "WORD" and word in _UNSUPPORTED:
        cause = f"a rule cannot use {word}; {_UNSUPPORTED[word]}"
    elif word == "WHERE" and before.upper().endswith("CONSTRUCT"):
        cause = f"CONSTRUCT WHERE derives only what it matches; {_ONLY_CONSTRUCT}"
    elif "SIGN" in expected and "LBRACE" not in expected and _ARITHMETIC.match(token):
        cause = "a rule cannot use arithmetic"
    elif token == "(" and "LSQB" in expected:
        cause = "a rule cannot use a list; spell it out with rdf:first and rdf:rest"
    elif token == "!":
        cause = "a rule cannot use a negated property; use a variable and a FILTER"
    else:
        cause = f"syntax error: unexpected {token[:40]!r}"
        if token.type == "WORD":
            cause += suggestion(word, _KEYWORDS)
        elif token.type in ("VARIABLE", "PREFIXED_NAME", "IRI") and "DOT" in expected:
            cause += "; is a full stop missing before it?"
    return fault(token, cause)
