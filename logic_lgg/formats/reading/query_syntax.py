"""The parse tree of a query, or an error that names the cause."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from logic_lgg.errors import suggestion
from logic_lgg.files.shipped import shipped
from logic_lgg.formats.reading.query_parser import MAX_DEPTH, Mismatch, Node, Parser, TooDeep, parser_for
from logic_lgg.formats.reading.query_text import QueryError, QueryText, unsupported
from logic_lgg.formats.reading.turtle_errors import TYPOGRAPHIC_QUOTES

__all__ = ["parsed", "query_parser"]

_UPDATES = ("INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY", "WITH")
_KEYWORDS = (
    *("SELECT", "ASK", "WHERE", "PREFIX", "BASE", "DISTINCT", "LIMIT", "OFFSET", "FILTER", "OPTIONAL"),
    *("UNION", "VALUES", "SERVICE", "CONSTRUCT", "DESCRIBE"),
)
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
    *("A", "TAU", "CIRCUMFLEX", "STAR", "PLUS", "QUESTION_MARK", "NOT", "_BAR"),
    *("FROM", "_NAMED", "_REDUCED", "BIND", "FILTER", "MINUS", "OPTIONAL", "VALUES", "GRAPH", "SERVICE"),
    *("_AS", "DEFINE", "GROUP", "HAVING", "INCLUDE", "OPTION", "WITH"),
}
_PUNCTUATION = re.compile(r"(?<!\\)\\u00((?i:2[13-68-9a-f]|3[a-f]|5[bde]|7[b-d]))")
_UNESCAPED = re.compile(r"[-~.!$&'()*+,;=/?@%]")


def parsed(text: str, name: str) -> tuple[Node, QueryText]:
    parser = query_parser()
    source = QueryText(text, name, parser)
    if not source.words:
        error = QueryError("the query is empty", file=name)
        error.kind = "empty query"
        raise error
    try:
        return parser.tree(source.kinds), source
    except TooDeep as error:
        raise source.error(error.at, f"brackets are nested more than {MAX_DEPTH} deep", "too large") from None
    except Mismatch as error:
        # SPARQL lets an escape stand for any character, and wikis write | and # that way.
        if "\\" in source.words and (plain := _PUNCTUATION.sub(lambda m: chr(int(m[1], 16)), text)) != text:
            return parsed(plain, name)
        raise _diagnosis(source, error.at, _expected(parser.spellings, error.expected)) from None


def query_parser() -> Parser:
    return parser_for(_grammar())


@cache
def _grammar() -> Path:
    return shipped("grammars") / "bgpq.lark"


def _diagnosis(source: QueryText, at: int, expected: str) -> QueryError:
    words, kinds = source.words, source.kinds
    if misspelt := _misspelt_name(source, at):
        return misspelt
    if at == len(words) and (bracket := _last_open(words)) is not None:
        return source.error(bracket, f"this '{words[bracket]}' is never closed", "cut off")
    # Any word may name a query in the papers' notation, so a wrong first word shows only later.
    first = next((i for i, kind in enumerate(kinds) if kind not in _PROLOGUE), len(kinds))
    is_first = 0 <= at - first <= 1 and first < len(kinds) and (first == 0 or kinds[first - 1] == "IRI")
    if is_first and kinds[first] in ("WORD", "WITH") and words[first + 1 : first + 2] != ["("]:
        if (keyword := words[first].upper()) in _UPDATES:
            return source.error(first, unsupported(f"the update {keyword}"), "update")
        at, expected = first, "; expected SELECT, ASK or q(...) :-"
    if at == len(words):
        return source.error(at - 1, f"the query ends after {_shown(words[-1])}{expected}")

    word, rest = words[at], source.text[source.offsets[at] :]
    cause = f"unexpected {_shown(word)}{expected}"
    if rest.startswith(("<<", "{|")) or (word == "|" and words[at - 1] == "{"):
        return source.error(at, unsupported("a triple term or an annotation (SPARQL-star)"), "SPARQL-star")
    if word in ('"', "'"):
        cause = "this string is never closed"
    elif word in TYPOGRAPHIC_QUOTES:
        cause = f"{word} is a typographic quote; strings need \" or '"
    elif not kinds[at]:
        cause = f"unexpected character {word!r}"
    elif word.upper() == "LATERAL":
        cause = unsupported("LATERAL")
    elif word == "<":
        iri = re.match(r"<[^<>\n]*?([ \t\"{}|^`\\])[^<>\n]*>", rest)
        cause = f"an IRI may not hold {iri[1]!r}; percent-encode it" if iri else "this IRI is never closed"
    elif word.upper() in ("@PREFIX", "@BASE"):
        cause = f"{word} is Turtle; a query has {word[1:]}, with no final '.'"
    elif kinds[at] == "WORD":
        cause += suggestion(word.upper(), _KEYWORDS)
    return source.error(at, cause)


def _misspelt_name(source: QueryText, at: int) -> QueryError | None:
    """The fault is at or just after punctuation that clings to a prefixed name, as in `dbr:Paris,_Texas`."""
    words, offsets = source.words, source.offsets
    for mark in (at, at - 1):
        if not 0 < mark < len(words) or source.kinds[mark - 1] != "PREFIXED_NAME":
            continue
        start = offsets[mark - 1]
        character, following = source.text[offsets[mark]], source.text[offsets[mark] + 1 :][:1]
        clings = start + len(words[mark - 1]) == offsets[mark] and _UNESCAPED.match(character)
        if clings and character == "(" and mark == at:
            return source.error(
                mark, r"a prefixed name may hold brackets only as \( and \); or write the whole <IRI>"
            )
        if clings and re.match(r"\w", following) and source.kinds[at : at + 1] != ("VARIABLE",):
            what = "a comma" if character == "," else repr(character)
            cause = f"to have {what} in a prefixed name, escape it (\\{character}), or write the whole <IRI>"
            return source.error(mark, cause)
    return None


def _last_open(words: list[str]) -> int | None:
    brackets: list[int] = []
    for at, word in enumerate(words):
        if word in ("(", "[", "{"):
            brackets.append(at)
        elif brackets and words[brackets[-1]] + word in ("()", "[]", "{}"):
            brackets.pop()
    return brackets[-1] if brackets else None


def _expected(spellings: Mapping[str, str], terminals: set[str]) -> str:
    wanted = terminals - _UNMENTIONED
    if "STRING" in wanted:  # every other kind of term goes without saying
        wanted -= {"INTEGER", "LPAR", "LSQB"}
    if "IRI" in wanted:
        wanted -= {"PREFIXED_NAME", "LPAR"}
    if "SLASH" in wanted:  # as a count of steps
        wanted -= {"LBRACE"}
    choices = [shown for terminal, shown in _TERMINALS.items() if terminal in wanted] + sorted(
        value if value.isalpha() else f"'{value}'" for name, value in spellings.items() if name in wanted
    )
    if not choices:
        return ""
    return "; expected " + " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


def _shown(word: str) -> str:
    return repr(word if len(word) <= 40 else word[:37] + "...")
