r"""The query in one line of a log, or in one cell or string.

Only a request's own `query` parameter is taken, so the client's address and the referrer are left behind.

>>> query_text(in_field('10.0.0.1 - - [1/May/2020] "GET /sparql?query=ASK+%7B%7D&x=1 HTTP/1.1" 200 9 "-"'))
'ASK {}'
"""

from __future__ import annotations

import re
from binascii import a2b_qp
from collections.abc import Iterable, Iterator
from enum import Enum
from urllib.parse import unquote_to_bytes

__all__ = [
    "QUERY_FIELD",
    "Entry",
    "Unusable",
    "holds_query",
    "in_field",
    "in_paragraphs",
    "is_request",
    "is_whole_query",
    "query_text",
    "starts_query",
]


class Unusable(Enum):
    """The causes are fixed texts, so that none can quote a log."""

    NO_QUERY = "no query in the entry"
    NO_PARAMETER = "no query in the request"
    ENCODING = "not UTF-8"
    TOO_LONG = "too large"
    BAD_JSON = "invalid JSON"
    BAD_ROW = "invalid CSV"
    DAMAGED = "damaged compressed data"
    UNREADABLE = "unreadable file"


Entry = tuple[int, str | Unusable]
"""A line number and a query. One that starts with `_ENCODED` is still as a URL has it: see `query_text`."""

QUERY_FIELD = re.compile(
    r"(?i)\W*(?:anonymi[sz]ed|raw|sparql)?[-_ ]?(?:query|queries|sparql)[-_ ]?(?:text|string|str)?\W*"
)
"""What a column or a key with queries is called."""

_ENCODED = "\0"
_START = re.compile(
    r"(?i)(?:\s|#[^\n]*\n)*+"
    r"(?:PREFIX\s*[\w.-]*:|BASE\s*<|DEFINE\s+\w+:|(?:SELECT|ASK|CONSTRUCT|DESCRIBE|INSERT|DELETE)\b"
    r"|(?:LOAD|CLEAR|DROP|CREATE|WITH)\s+(?:<|SILENT|GRAPH|ALL)|\w+\([^()]*\)\s*(?::-|<-|←))"
)
_BODY = re.compile(r"(?is)\A[^{]*+\{.*\}|\bDESCRIBE\s*(?:<\S*>|[\w.-]*:\S)|\)\s*(?::-|<-|←)\s*\S")
_FORM = re.compile(r"(?i)(?:^|[\s>])(?:SELECT|ASK|CONSTRUCT|DESCRIBE|INSERT|DELETE)(?![\w:-])")
_OPENS_GROUP = re.compile(r"\{\s*(?:#.*)?$")
_ENCODED_START = re.compile(
    r"(?i)(?:\+|%0[9AD]|%20)*+(?:%23|(?:PREFIX|BASE|DEFINE|SELECT|ASK|CONSTRUCT|DESCRIBE)(?:\+|\*|%[0-7]))"
)
# A method, or for Virtuoso a quoted path. The first one in a line is the request, and a referrer comes later.
_REQUEST = re.compile(
    r'\b(?:GET|POST|HEAD|PUT|DELETE|OPTIONS|PATCH) +(?=/|https?://)|"(?=/)|" "(?=https?://[^"]*"$)'
)
_URL = re.compile(r"(?:https?://|/|\?)\S*\Z|(?:[\w.-]+=[^&\s]*&)*query=")
_TARGET = re.compile(r'[^\s"]*')
_PARAMETER = re.compile(r"(?:^|[?&])(?:amp;)?(?:query|qtxt)=([^&]+)")
_SERVER_ESCAPE = re.compile(r'\\x([0-9A-Fa-f]{2})|\\(["\\])')
_ESCAPED_SPACE = re.compile(r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'|<[^<>\s\\]*+>|\\([nrt])|\\.""")
_STRAY_PERCENT = re.compile(r"%(?![0-9A-Fa-f]{2})")
_SURROGATE = re.compile("[\ud800-\udfff]")


def is_whole_query(text: str) -> bool:
    return bool(_START.match(text) and _BODY.search(text))


def starts_query(line: str) -> bool:
    return _START.match(line) is not None


def in_paragraphs(lines: Iterable[str]) -> Iterator[Entry]:
    """Queries of several lines each. A subquery is told from the next query by the brace before it."""
    first, own = 0, list[str]()
    has_form = is_open = False
    for number, line in enumerate(lines, 1):
        if line.strip()[:1] not in ("", "#"):
            if has_form and not is_open and starts_query(line):
                yield first, "".join(own).strip()
                own, has_form = [], False
            first = first if own else number
            has_form, is_open = has_form or bool(_FORM.search(line)), bool(_OPENS_GROUP.search(line))
        elif not own:
            continue
        own.append(line)
    if own:
        yield first, "".join(own).strip()


def is_request(line: str) -> bool:
    return not _START.match(line) and _REQUEST.search(line) is not None


def holds_query(field: str) -> bool:
    """For a cell or a string whose name does not tell. A question such as "Select all films" holds none."""
    found = in_field(field)
    return isinstance(found, str) and (found[0] == _ENCODED or is_whole_query(found))


def in_field(field: str) -> str | Unusable:
    """A query as it is or percent-encoded, a URL, or a whole line of an access log."""
    field = field.lstrip("\ufeff").strip()
    if _ENCODED_START.match(field) and " " not in (encoded := field.partition("\t")[0]):
        return _ENCODED + encoded
    if _START.match(field):
        return _ESCAPED_SPACE.sub(_unescaped, field) if "\\" in field and "\n" not in field else field
    if request := _REQUEST.search(field):
        start = request.end()
        # Some clients leave spaces and quotation marks as they are.
        end = field.find(" HTTP/", start) if request[0][0] != '"' else -1
        return _parameter(field[start:end] if end >= 0 else _first(_TARGET, field, start))
    return _parameter(field) if _URL.match(field) else Unusable.NO_QUERY


def _unescaped(found: re.Match[str]) -> str:
    """Exports write a line break as `\\n`, which SPARQL has only in strings."""
    return found[0] if not found[1] else " " if found[1] == "t" else "\n"


def _first(pattern: re.Pattern[str], text: str, start: int) -> str:
    match = pattern.match(text, start)
    return match[0] if match else ""


def _parameter(target: str) -> str | Unusable:
    found = _PARAMETER.search(target)
    return _ENCODED + found[1] if found else Unusable.NO_PARAMETER


def query_text(query: str, encoding: str | None = None) -> str | Unusable:
    """Decoding is a step of its own, as a repeated entry needs none. `encoding` is for what is not UTF-8."""
    try:
        if query[0] == _ENCODED:
            query = _unquoted(query[1:]).decode("utf-8", "surrogateescape")
        if query.isascii() or not _SURROGATE.search(query):
            return query
        return query.encode("utf-8", "surrogateescape").decode(encoding or "utf-8")
    except UnicodeError:
        return Unusable.ENCODING


def _unquoted(text: str) -> bytes:
    if "\\" in text:  # as nginx and Apache write quotation marks and bytes beyond ASCII
        text = _SERVER_ESCAPE.sub(lambda escape: escape[2] or f"%{escape[1]}", text)
    data = text.replace("+", " ").encode("utf-8", "surrogateescape")
    if _STRAY_PERCENT.search(text):
        return unquote_to_bytes(data)
    # Quoted-printable has the same escapes with another sign, and its decoder is many times quicker.
    return a2b_qp(data.replace(b"=", b"=3D").replace(b"%", b"="))
