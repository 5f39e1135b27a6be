"""The parse tree of a query, by `grammars/bgpq.lark`, or an error that names the cause."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from lark import Lark, Token, Tree
from lark.exceptions import LarkError, UnexpectedCharacters, UnexpectedToken

from logic_lgg.errors import InputError, suggestion
from logic_lgg.files.decoding import place, read_text
from logic_lgg.files.shipped import shipped
from logic_lgg.formats.reading.turtle_errors import TYPOGRAPHIC_QUOTES

__all__ = ["AGGREGATES", "MAX_DEPTH", "error_at", "parse_tree", "unsupported"]

MAX_DEPTH = 200
AGGREGATES = frozenset({"COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT"})

_UPDATES = ("INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH")
_REFUSED = (
    {word: word for word in ("UNION", "GRAPH", "SERVICE", "HAVING", "CONSTRUCT", "DESCRIBE", "LATERAL")}
    | {word: f"the update {word}" for word in _UPDATES}
    | {word: f"the aggregate {word}" for word in AGGREGATES}
    | {"GROUP": "GROUP BY", "DEFINE": "the pragma DEFINE"}
)
_PATH_OPERATORS = {
    "|": "alternative",
    "*": "zero or more",
    "+": "one or more",
    "?": "zero or one",
    "!": "negation",
}
_KEYWORDS = ("SELECT", "ASK", "WHERE", "PREFIX", "BASE", "DISTINCT", "LIMIT", "OFFSET", "FILTER", "OPTIONAL")
_PROLOGUE = ("_PREFIX", "_BASE", "PREFIXED_NAME", "IRI")
_TERMINALS = {
    "VARIABLE": "a variable",
    "IRI": "an IRI",
    "PREFIXED_NAME": "a prefixed name",
    "STRING": "a literal",
    "INTEGER": "a number",
    "_IF": "':-'",
    "$END": "the end of the query",
}
_UNMENTIONED = {
    "A",
    "FROM",
    "_NAMED",
    "_REDUCED",
    "BIND",
    "FILTER",
    "MINUS",
    "OPTIONAL",
    "VALUES",
    "TAU",
    "CIRCUMFLEX",
}


def parse_tree(text: str, name: str) -> Tree[Token]:
    file = shipped("grammars") / "bgpq.lark"
    try:
        parser = _parser(read_text(file))
    except LarkError as error:
        raise InputError(f"the grammar cannot be used: {error}", file=str(file)) from None
    if stray := re.search("[\ud800-\udfff]", text):
        line, column = place(text, stray.start())
        raise InputError("this is not a Unicode character", file=name, line=line, column=column)
    state = parser.parse_interactive(text)
    seen: list[Token] = []
    brackets: list[Token] = []
    try:
        for token in state.iter_parse():
            seen.append(token)
            if token in ("(", "[", "{"):
                brackets.append(token)
                if len(brackets) > MAX_DEPTH:
                    raise error_at(token, name, f"brackets are nested more than {MAX_DEPTH} deep")
            elif brackets and brackets[-1] + token in ("()", "[]", "{}"):
                brackets.pop()
        if not seen:
            raise InputError("the query is empty", file=name)
        tree: Tree[Token] = state.feed_eof(seen[-1])  # type: ignore[no-untyped-call]
    except UnexpectedCharacters as error:
        cause = _bad_character(text, error.pos_in_stream or 0)
        raise InputError(cause, file=name, line=error.line, column=error.column) from None
    except UnexpectedToken as error:
        if error.token.type == "$END" and brackets:
            raise error_at(brackets[-1], name, f"this '{brackets[-1]}' is never closed") from None
        expected = _expected(parser, state.accepts())  # type: ignore[no-untyped-call]
        # Any word may name a query in the papers' notation, so a wrong first word shows only later.
        if (first := _first_word(seen)) and not re.compile(r"\s*\(").match(text, first.end_pos or 0):
            raise _bad_token(text, name, [first], [], "; expected SELECT, ASK or q(...) :-") from None
        if error.token.type == "$END":
            raise error_at(seen[-1], name, f"the query ends after {_shown(seen[-1])}{expected}") from None
        raise _bad_token(text, name, seen, brackets, expected) from None
    return tree


def error_at(token: Token, name: str, cause: str) -> InputError:
    return InputError(cause, file=name, line=token.line, column=token.column)


def unsupported(construct: str) -> str:
    return f"{construct} is not supported: a query must be SELECT or ASK over a basic graph pattern"


@lru_cache(maxsize=1)
def _parser(grammar: str) -> Lark:
    return Lark(grammar, parser="lalr", lexer="basic", maybe_placeholders=False)


def _first_word(seen: list[Token]) -> Token | None:
    """The word that follows the whole prologue, unless it is a keyword."""
    start = next((i for i, token in enumerate(seen) if token.type not in _PROLOGUE), 0)
    follows_prologue = start == 0 or seen[start - 1].type == "IRI"
    return seen[start] if follows_prologue and seen[start].type == "WORD" else None


def _bad_character(text: str, offset: int) -> str:
    character = text[offset]
    if character in "\"'":
        return "this string is never closed"
    if character in TYPOGRAPHIC_QUOTES:
        return f"{character} is a typographic quote; strings need \" or '"
    return f"unexpected character {character!r}"


def _bad_token(text: str, name: str, seen: list[Token], brackets: list[Token], expected: str) -> InputError:
    token, before = seen[-1], seen[-2] if len(seen) > 1 else None
    rest = text[token.start_pos :]
    word = token.upper()
    in_body = "{" in brackets
    in_projection = not any(other == "{" for other in seen) and any(
        other.type == "SELECT" for other in seen[:-1]
    )
    cause = f"unexpected {_shown(token)}{expected}"
    if token.type == "WORD" and word in _REFUSED:
        cause = unsupported(_REFUSED[word])
    elif token.type == "SELECT" and in_body:
        cause = unsupported("a subquery (SELECT)")
    elif in_projection and re.match(r"[\w:]+\s*\(", rest):
        aggregate = re.match(rf"(?i)(?:[\w:]+\s*\(\s*)+?({'|'.join(sorted(AGGREGATES))})\s*\(", rest)
        cause = unsupported(
            _REFUSED[aggregate[1].upper()] if aggregate else f"the expression {token}(...) in SELECT"
        )
    elif rest.startswith(("<<", "{|")):
        cause = unsupported("a triple term or an annotation (SPARQL-star)")
    elif in_body and before and _is_path_operator(token, before):
        cause = unsupported(f"the property path operator '{token}' ({_PATH_OPERATORS[token]})")
    elif token == "(" and before and before.type == "PREFIXED_NAME" and before.end_pos == token.start_pos:
        cause = r"a prefixed name may hold brackets only as \( and \); or write the whole <IRI>"
    elif token == "<":
        iri = re.match(r"<[^<>\n]*?([ \t\"{}|^`\\])[^<>\n]*>", rest)
        cause = f"an IRI may not hold {iri[1]!r}; percent-encode it" if iri else "this IRI is never closed"
    elif word in ("@PREFIX", "@BASE"):
        cause = f"{token} is Turtle; a query has {word[1:]}, with no final '.'"
    elif token.type == "WORD":
        cause += suggestion(word, _KEYWORDS)
    return error_at(token, name, cause)


def _is_path_operator(token: Token, before: Token) -> bool:
    return token == "!" or (
        token in _PATH_OPERATORS and (before.type in ("IRI", "PREFIXED_NAME", "A") or before == ")")
    )


def _expected(parser: Lark, terminals: Iterable[str]) -> str:
    wanted = set(terminals) - _UNMENTIONED
    if "STRING" in wanted:  # every other kind of term goes without saying
        wanted -= {"INTEGER", "LPAR", "LSQB"}
    if "IRI" in wanted:
        wanted -= {"PREFIXED_NAME", "LPAR"}
    choices = []
    for terminal in parser.terminals:
        if terminal.name in wanted and terminal.name not in _TERMINALS and terminal.pattern.type == "str":
            value = terminal.pattern.value
            choices.append(value if value.isalpha() else f"'{value}'")
    choices = [shown for terminal, shown in _TERMINALS.items() if terminal in wanted] + sorted(choices)
    if not choices or "OPERATOR" in wanted:
        return ""
    return "; expected " + " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def _shown(token: Token) -> str:
    return repr(str(token) if len(token) <= 40 else token[:37] + "...")
