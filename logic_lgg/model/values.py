"""The value of a literal, and how SPARQL's `<` and `=` compare two of them.

>>> one, half = (value_of(literal_text(n, datatype=XSD + t)) for n, t in [("01", "int"), (".5e0", "double")])
>>> one.kind, one.key, less(half, one), equal(one, one), less(one, value_of('"a"'))
('number', Decimal('1'), True, True, False)
>>> shorthand("1950-01-01")
'"1950-01-01"^^<http://www.w3.org/2001/XMLSchema#date>'
"""

from __future__ import annotations

import math
import re
import struct
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from logic_lgg.model.spelling import XSD, literal_parts, literal_text

__all__ = [
    "DOUBLE",
    "EXACT",
    "FLOAT",
    "ZONE_SPAN",
    "Value",
    "equal",
    "less",
    "promoted",
    "shorthand",
    "value_of",
]

EXACT, FLOAT, DOUBLE = range(3)
"""Two numbers are compared at the later of their precisions."""
ZONE_SPAN = 14 * 3600
"""How far, in seconds, a time without a zone may be from the same time in UTC."""


class Value(NamedTuple):
    kind: str
    """"number", "string", "boolean", "dateTime", "date", "time", "gYear" or "gYearMonth". Values of two
    kinds are never less or equal."""
    key: Any
    """Sorts the values of one kind: a Decimal or a float, a str, a bool, or seconds on the time line."""
    precision: int = EXACT
    is_local: bool = False
    """Whether it is a date or a time without a zone."""


_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_FLOATING = re.compile(rf"{_DECIMAL.pattern}(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN")
_INTEGER_TYPES = (
    *("integer", "nonNegativeInteger", "positiveInteger", "nonPositiveInteger", "negativeInteger"),
    *("long", "int", "short", "byte", "unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"),
)
_NUMBERS = dict.fromkeys(_INTEGER_TYPES, (_INTEGER, EXACT)) | {
    "decimal": (_DECIMAL, EXACT),
    "float": (_FLOATING, FLOAT),
    "double": (_FLOATING, DOUBLE),
}
_BOOLEANS = {"false": False, "0": False, "true": True, "1": True}

_YEAR = r"(?P<year>-?(?:[1-9][0-9]{4,17}|[0-9]{4}))"
_MONTH = rf"{_YEAR}-(?P<month>[0-9]{{2}})"
_DAY = rf"{_MONTH}-(?P<day>[0-9]{{2}})"
_TIME = r"(?P<time>(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,99})?|24:00:00(?:\.0{1,99})?)"
_ZONE = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_MOMENTS = {
    "dateTime": re.compile(f"{_DAY}T{_TIME}{_ZONE}?"),
    "dateTimeStamp": re.compile(f"{_DAY}T{_TIME}{_ZONE}"),
    "date": re.compile(f"{_DAY}{_ZONE}?"),
    "time": re.compile(f"{_TIME}{_ZONE}?"),
    "gYear": re.compile(f"{_YEAR}{_ZONE}?"),
    "gYearMonth": re.compile(f"{_MONTH}{_ZONE}?"),
}
_SECONDS_A_DAY = 86_400
_DAYS_IN_400_YEARS = 146_097


def value_of(text: str) -> Value | None:
    """Of a constant in canonical N-Triples. None for an IRI, a language tag, an unknown datatype, and a
    lexical form that its datatype does not have. NaN has a value, which is not equal to itself."""
    if text[0] != '"':
        return None
    lexical, datatype, _ = literal_parts(text)
    name = datatype[len(XSD) :] if datatype.startswith(XSD) else ""
    if name == "string":
        return Value(name, lexical)
    if name in _NUMBERS:
        pattern, precision = _NUMBERS[name]
        if not pattern.fullmatch(lexical):
            return None
        return Value("number", _rounded(lexical, precision) if precision else Decimal(lexical), precision)
    if name == "boolean" and lexical in _BOOLEANS:
        return Value(name, _BOOLEANS[lexical])
    if name in _MOMENTS and (match := _MOMENTS[name].fullmatch(lexical)):
        return _moment(name.removesuffix("Stamp"), match.groupdict())
    return None


def _rounded(number: str | Decimal | float, precision: int) -> float:
    double = float(number)
    try:
        return double if precision == DOUBLE else float(struct.unpack("<f", struct.pack("<f", double))[0])
    except OverflowError:
        return math.copysign(math.inf, double)


def _moment(kind: str, fields: dict[str, str]) -> Value | None:
    cycles, year = divmod(int(fields.get("year", 0)), 400)  # `date` only has the years 1 to 9999
    try:
        day = date(year + 400, int(fields.get("month", 1)), int(fields.get("day", 1))).toordinal()
    except ValueError:
        return None
    hours, minutes, seconds = fields.get("time", "0:0:0").split(":")
    clock = 3600 * int(hours) + 60 * int(minutes) + (Fraction(seconds) if "." in seconds else int(seconds))
    key = (day + cycles * _DAYS_IN_400_YEARS) * _SECONDS_A_DAY + clock
    if kind == "time":
        key %= _SECONDS_A_DAY  # 24:00:00 is 00:00:00
    zone = fields["zone"]
    if zone and zone != "Z":
        key -= 3600 * int(zone[:3]) + 60 * int(zone[0] + zone[4:])
    return Value(kind, key, is_local=not zone)


def promoted(value: Value, precision: int) -> Any:
    """Its key, as it is compared with a value of that precision."""
    return _rounded(value.key, precision) if precision > value.precision else value.key


def less(left: Value | None, right: Value | None) -> bool:
    """A time without a zone is before or after one with a zone only if it is so in every zone."""
    if not (left and right and left.kind == right.kind):
        return False
    if left.is_local != right.is_local:
        return bool(left.key + ZONE_SPAN < right.key)
    return bool(promoted(left, right.precision) < promoted(right, left.precision))


def equal(left: Value | None, right: Value | None) -> bool:
    """To SPARQL a literal that has no value is also equal to itself, which only the caller can see."""
    if not (left and right and left.kind == right.kind and left.is_local == right.is_local):
        return False
    return bool(promoted(left, right.precision) == promoted(right, left.precision))


def shorthand(lexical: str) -> str | None:
    """The literal that a number, a date, a time or a truth value stands for without its datatype."""
    names = ("integer", "decimal", "double", "date", "dateTime", "time", "boolean")
    literals = (literal_text(lexical, datatype=XSD + name) for name in names)
    return next(filter(value_of, literals), None)
