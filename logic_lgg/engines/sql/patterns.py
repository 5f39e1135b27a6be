r"""Regular expressions for N-Triples that is valid and already spelt as `model.spelling` would spell it.

They read the same in Python, RE2, Java and PostgreSQL. They may refuse good text, which then goes to the
strict parser, but must never accept text that the parser would refuse or change.

>>> import re
>>> [bool(re.fullmatch(TERM, text)) for text in ('<urn:a>', '"a\\n"@en', '"a"@EN', '"\\u0041"', '<a b>')]
[True, True, False, False, False]
"""

from __future__ import annotations

from logic_lgg.model.spelling import RDF, XSD

__all__ = ["CONTAINER_PROPERTY", "IMPLIED_DATATYPES", "IRI", "LINE", "NODE", "TERM", "XSD_TERM", "possessive"]

_BEYOND_ASCII = "\u00a0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef\U00010000-\U0001fffd\U00020000-\U0002fffd"
_SAFE = f"A-Za-z0-9._~!$&'()*+,;=\\-{_BEYOND_ASCII}"
# U+FFFD is left out, since it is what some engines make of bytes that are not UTF-8.
_CHARACTER = "[ !#-\\[\\]-~\u0080-\ud7ff\ue000-\ufffc\U00010000-\U0010ffff]"


def _run(more: str) -> str:
    return f"[{_SAFE}{more}]*(?:%[0-9A-Fa-f][0-9A-Fa-f][{_SAFE}{more}]*)*"


_PLACE = f"//{_run('')}(?::[0-9]*)?(?:/{_run('@:/')})?|[{_SAFE}@:]{_run('@:/')}"
IRI = f"<[A-Za-z][A-Za-z0-9+.\\-]*:(?:{_PLACE})(?:[?]{_run('@:/?')})?(?:#{_run('@:/?')})?>"
NODE = f"(?:{IRI}|_:[A-Za-z0-9_][A-Za-z0-9_\\-]*(?:[.][A-Za-z0-9_\\-]+)*)"
_LANGUAGE = "@[a-z]{2,3}(?:-[a-z]{4})?(?:-(?:[a-z]{2}|[0-9]{3}))?"
TERM = f'(?:{NODE}|"{_CHARACTER}*(?:\\\\[btnfr"\\\\]{_CHARACTER}*)*"(?:{_LANGUAGE}|\\^\\^{IRI})?)'
LINE = f"{NODE} {IRI} {TERM} [.]"

IMPLIED_DATATYPES = (f'"^^<{XSD}string>', f'"^^<{RDF}langString>', f'"^^<{RDF}dirLangString>')
"""Endings that `TERM` lets through, though canonical text never has them. RE2 cannot say that."""

CONTAINER_PROPERTY = f"<{RDF.replace('.', '[.]')}_[1-9][0-9]*>"
XSD_TERM = f"<{XSD.replace('.', '[.]')}.*"


def possessive(pattern: str) -> str:
    """For engines that backtrack: without this a literal with many escapes fills their stack."""
    return pattern.replace("*)*", "*+)*+")
