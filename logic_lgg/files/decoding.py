r"""From bytes as people save them to text with plain line ends.

>>> decode("é\r\n".encode("utf-16"), "a.ttl")
'é\n'
"""

from __future__ import annotations

import codecs
import logging
import re
from contextlib import suppress

from logic_lgg.errors import InputError
from logic_lgg.files.opening import FilePath, display_name, read_bytes

__all__ = [
    "EncodingError",
    "codec_named",
    "decode",
    "marked_encoding",
    "not_utf8",
    "place",
    "read_text",
    "refuse_other_kinds",
    "tidy",
]

logger = logging.getLogger(__name__)

# UTF-32 comes first: its little-endian mark starts with that of UTF-16. Without a mark, the zero bytes of the
# first characters tell, since every format read here starts with ASCII.
_MARKS = (
    (rb"\xff\xfe\0\0|[^\0]\0\0\0[^\0]", "utf-32-le"),
    (rb"\0\0\xfe\xff|\0\0\0[^\0]\0", "utf-32-be"),
    (rb"\xff\xfe|[^\0]\0[^\0]\0", "utf-16-le"),
    (rb"\xfe\xff|\0[^\0]\0[^\0]", "utf-16-be"),
    (rb"\xef\xbb\xbf", "utf-8"),
)
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["'](?!(?i:utf|ucs|us-ascii))([\w.:-]+)""")
_NOT_INPUT = {
    rb"PK\x03\x04": "a zip archive; unpack it first",
    rb"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; unpack it first",
    rb"\x1f\x8b": "compressed twice; unpack it once",
    rb"(?s).{257}ustar[\0 ]": "a tar archive; unpack it first",
    rb"%PDF-\d": "a PDF document",
    rb"\$HDT": "an HDT file; convert it to N-Triples first",
    rb"\{\\rtf": "a rich-text (RTF) document; save it as plain text",
    rb"HTTP/[12][.\d]* \d{3}": "a saved HTTP response with its headers; get the raw file",
    rb"[45]\d\d:? [A-Z][A-Za-z ]+\s*\Z": "an error message that a download saved; get the raw file",
    rb"version https://git-lfs": "a Git LFS pointer, not the file itself; run 'git lfs pull'",
}
_HTML = re.compile(
    r"(?is)\s*(?:<\?xml[^>]*>\s*)?(?><!--.*?-->\s*)*+<(?:!doctype\s+html|html[\s>]|(?:head|body|title|h1)>(?!\s+<\S*>\s+[<\"_]))"
)
_OTHER_SCRIPTS = ("cp1251", "shift_jis", "gbk", "euc_kr")


class EncodingError(InputError):
    """The bytes are not text in the encoding that was expected."""


def read_text(path: FilePath, encoding: str | None = None) -> str:
    """The text of a file, or of standard input for `-`. `encoding` is for files that are not Unicode."""
    return decode(read_bytes(path), display_name(path), encoding)


def _refuse_known_kinds(data: bytes, name: str) -> None:
    for magic, what in _NOT_INPUT.items():
        if re.match(magic, data):
            raise InputError(f"this is {what}", file=name)


def refuse_other_kinds(start: bytes, name: str) -> None:
    """For a stream, of which only the first bytes are at hand."""
    _refuse_known_kinds(start, name)
    if _HTML.match(start.decode("latin-1")):
        raise _html_page(start.decode("latin-1"), name)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    _refuse_known_kinds(data, name)
    chosen = _choose_encoding(data, name, encoding)
    try:
        text = data.decode(chosen)
        if chosen != "utf-8":
            text.encode()  # escape codecs can yield lone surrogates
    except UnicodeError as error:
        if _HTML.match(data[:4096].decode("latin-1")):
            raise _html_page(data[:4096].decode("latin-1"), name) from None
        if not isinstance(error, UnicodeDecodeError):
            raise EncodingError(f"this is not valid {chosen}", file=name) from None
        if chosen == "utf-8":
            raise not_utf8(data, error.start, name) from None
        before = data[: error.start].decode(chosen, "replace")
        raise EncodingError(
            f"this is not valid {chosen}: {error.reason}", file=name, line=before.count("\n") + 1
        ) from None
    text = tidy(text)
    if _HTML.match(text):
        raise _html_page(text, name)
    return text


def marked_encoding(start: bytes) -> str | None:
    """The Unicode encoding that the first bytes show."""
    return next((encoding for mark, encoding in _MARKS if re.match(mark, start)), None)


def tidy(text: str) -> str:
    """Without byte-order marks, which joined files have in the middle too, and with plain line ends."""
    text = text.lstrip("\ufeff").replace("\n\ufeff", "\n").removesuffix("\x1a")
    # Only the file's own line ends go: in a Unix file, a carriage return inside a long string is data.
    first = text.find("\n")
    if first < 0 or (first == len(text) - 1 and text.count("\r") > 1):
        return text.replace("\r\n", "\n").replace("\r", "\n")
    if text[first - 1 : first] == "\r":
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n")
    return text


def place(text: str, offset: int) -> tuple[int, int]:
    """The line and the column of a character, both from 1."""
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)


def not_utf8(data: bytes, offset: int, name: str, first_line: int = 1) -> InputError:
    """The error for a byte that is not UTF-8. It shows the word in the legacy encodings that would fit."""
    if b"\0" in data[:1024]:
        return InputError("this is a binary file, not text", file=name)
    before = data[:offset].decode()
    line, column = place(before, len(before))
    start = re.search(rb"[\w\x80-\xff]*\Z", data[max(0, offset - 20) : offset])
    end = re.match(rb"(?:[\x80-\xff][\x40-\x7e]?|\w){0,20}", data[offset : offset + 40])
    word = (start[0] if start else b"") + (end[0] if end else b"")
    western = word.decode("cp1252", "replace")
    cause = f"this is not UTF-8; it looks like Windows-1252 or Latin-1 ({western!r}): try --encoding cp1252"
    if re.search(rb"[\x80-\xff]{3}|(?:[\x80-\xff].){3}", word):
        readings = []
        for encoding in (*_OTHER_SCRIPTS, "cp1252"):
            with suppress(UnicodeError):
                readings.append(f"{codecs.getincrementaldecoder(encoding)().decode(word)!r} in {encoding}")
        if readings:
            cause = (
                f"this is not UTF-8 but a legacy encoding ({', '.join(readings)}): name it with --encoding"
            )
    return EncodingError(cause, file=name, line=line + first_line - 1, column=column)


def _choose_encoding(data: bytes, name: str, given: str | None) -> str:
    given = given and codec_named(given, None)
    if marked := marked_encoding(data):
        # An editor may put a mark before legacy bytes, and then only the user knows.
        return given if given and marked == "utf-8" and not _is_utf8(data) else marked
    if given:
        # One option serves all files of a run, and legacy text is hardly ever valid UTF-8 by chance.
        if given.startswith(("utf-16", "utf-32")) and b"\0" not in data[:1024]:
            return "utf-8"
        if given != "utf-8" and not data.isascii() and _is_utf8(data):
            logger.info("%s: read as UTF-8, which it is, and not as %s", name, given)
            return "utf-8"
        return given
    declared = _XML_ENCODING.match(data)
    return codec_named(declared[1].decode(), name) if declared else "utf-8"


def codec_named(encoding: str, file: str | None) -> str:
    try:
        "a".encode(encoding)  # fails for codecs that are not for text, too
    except (LookupError, ValueError):
        cause = f"unknown encoding {encoding!r}; common ones are cp1252, latin-1, cp1251 and shift_jis"
        raise InputError(cause, file=file) from None
    return codecs.lookup(encoding).name


def _is_utf8(data: bytes) -> bool:
    with suppress(UnicodeError):
        data.decode()
        return True
    return False


def _html_page(text: str, name: str) -> InputError:
    title = re.search(r"(?i)<title>\s*([^<]{1,80}?)\s*</title>", text)
    titled = f" (titled {title[1]!r})" if title else ""
    return InputError(
        f"this is an HTML page{titled}, perhaps an error page saved by a download; get the raw file",
        file=name,
    )
