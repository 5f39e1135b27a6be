"""Which format a text is in. The content decides; the extension only tells close relatives apart.

>>> chosen_format("@prefix : <http://example.org/> .", "ontology.OWL", None)
'turtle'
"""

from __future__ import annotations

import re
from contextlib import suppress

from logic_lgg.errors import InputError, suggestion

__all__ = ["INPUT_FORMATS", "LINE_FORMATS", "OWL_FORMATS", "QUERY_FORMATS", "chosen_format"]

QUERY_FORMATS = ("sparql", "rule")
LINE_FORMATS = ("ntriples", "nquads")
OWL_FORMATS = ("owlxml", "functional")
INPUT_FORMATS = ("turtle", *LINE_FORMATS, "trig", "rdfxml", "jsonld", "rdfjson", *OWL_FORMATS, *QUERY_FORMATS)

_EXTENSIONS = {
    "ttl": "turtle",
    "n3": "turtle",
    "nt": "ntriples",
    "nq": "nquads",
    "rdf": "rdfxml",
    "rdfs": "rdfxml",
    "owl": "rdfxml",
    "xml": "rdfxml",
    "json": "jsonld",
    "rj": "rdfjson",
    "owx": "owlxml",
    "ofn": "functional",
    "rq": "sparql",
} | {name: name for name in INPUT_FORMATS}

_GAP = r"(?:\s|#[^\r\n]*+)*+"
_PROLOGUE = re.compile(
    rf"{_GAP}(?:(?:@?prefix\b{_GAP}[^\s:<(]*+:|@?base){_GAP}<[^>\n]*+>{_GAP}\.?{_GAP})*+", re.IGNORECASE
)
_QUERY = re.compile(
    r"(?i)(?:select|ask|construct|describe|insert|delete|load|clear|drop|create|with|define)(?![\w.-]*:|\w)"
)
_RULE = re.compile(r"\w+\s*\([^()]*\)\s*(?::-|<-|←)|\w+\s*\(\s*[?$]")
_PROGRAM = re.compile(r'(?:\s|%[^\n]*+)*+(?:#include\s*"[^"\n]*"\s*\.|(?:prefix|triple)\s*\(\s*["A-Z_])')
_XML = re.compile(r"\s*<(?:\?[\w-]+\s|!--|!DOCTYPE|[\w.:-]+\s+[\w.:-]+\s*=\s*[\"']|rdf:RDF\s*>)")
_JSON = re.compile(r"""\s*(?:\[\s*)*+(?:\{\s*["']|\{\s*\}\s*(?:[],]|\Z)|\]\s*\Z)|\s*\[\s*"[^"]*"\s*[],]""")
_RDF_JSON = re.compile(r':[^"\s:]*+"\s*:\s*\[\s*\{\s*"(?:type|value|lang|datatype)"\s*:')
_JSON_LD_KEYWORD = re.compile(r'"@[a-z]+"\s*:')
_FUNCTIONAL = re.compile(r"(?:Prefix|Ontology)\s*\(")
_TURTLE_START = re.compile(r"[<\[({@]|[\w.-]*:|(?i:graph|version)\b|\Z")
_NODE = r"(?:<[^>\n]*+>|_:[^\s<,;]+(?![^\s<.]))"
_LINE = re.compile(
    rf'\s*{_NODE}\s*<[^>]*+>\s*(?:{_NODE}|"(?:[^"\\]|\\.)*+"(?:@[\w-]++|\^\^<[^>]*+>)?)\s*({_NODE})?\s*\.'
)
_OTHER_SYNTAXES = {
    r"(?:Prefix|Ontology):\s+(?:[\w-]*:\s*)?<[^>]*>\s*(?:\w+:\s|\Z)": "OWL Manchester syntax",
    r"format-version:\s": "the OBO format",
}


def chosen_format(text: str, name: str, stated: str | None) -> str:
    """The format that the user stated, or else the likeliest one."""
    if not stated:
        return _detect(text, name)
    stated = _named_format(stated)
    # One option serves all inputs of a run, and a run may read both queries and graphs.
    claimed = _format_by_extension(name)
    if claimed and (claimed in QUERY_FORMATS) != (stated in QUERY_FORMATS):
        with suppress(InputError):
            if ((found := _detect(text, name)) in QUERY_FORMATS) == (claimed in QUERY_FORMATS):
                return found
    return stated


def _named_format(name: str) -> str:
    """The format that `--input-format` names. Usual spellings and extensions count: `N-Triples`, `ttl`."""
    found = _EXTENSIONS.get(re.sub(r"[-/_. ]", "", name.lower()))
    if not found:
        hint = suggestion(name.lower(), INPUT_FORMATS) or f"; the formats are {', '.join(INPUT_FORMATS)}"
        raise InputError(f"unknown input format {name!r}{hint}")
    return found


def _format_by_extension(name: str) -> str | None:
    extension = re.search(r"\.(\w+?)(?:\.(?:gz|bz2|xz))?\Z", name.lower())
    return _EXTENSIONS.get(extension[1]) if extension else None


def _detect(text: str, name: str) -> str:
    """The likeliest format, from the start of the text."""
    if _XML.match(text):
        return "rdfxml"
    if _JSON.match(text):
        return "rdfjson" if not _JSON_LD_KEYWORD.search(text) and _RDF_JSON.search(text) else "jsonld"
    if _PROGRAM.match(text):
        raise InputError("this is a rule file, not a graph or a query; rules go with --rules", file=name)
    prologue = _PROLOGUE.match(text)
    start = prologue.end() if prologue else 0
    if _QUERY.match(text, start):
        return "sparql"
    if _RULE.match(text, start):
        return "rule"
    if _FUNCTIONAL.match(text, start):
        return "functional"
    for pattern, syntax in _OTHER_SYNTAXES.items():
        if re.compile(pattern).match(text, start):
            raise InputError(f"this is {syntax}, which is not read; save it as Turtle or RDF/XML", file=name)
    claimed = _format_by_extension(name)
    if claimed in QUERY_FORMATS and not re.compile(r"[<\[]|[\w.-]*:").match(text, start):
        return claimed
    if line_format := _line_format(text[:65536]):
        return line_format
    declares = re.search(r"(?im)^\s*@?(?:prefix|base)\b", text[:65536])
    if claimed in LINE_FORMATS and not declares:
        return claimed
    if not (claimed in ("turtle", "trig") or declares or _TURTLE_START.match(text, start)):
        line = text.count("\n", 0, start) + 1
        found = text[start : start + 30].partition("\n")[0]
        raise InputError(
            f"unknown format: no graph or query starts with {found!r}; "
            f"the formats are {', '.join(INPUT_FORMATS)}",
            file=name,
            line=line,
        )
    return "trig" if claimed == "trig" else "turtle"


def _line_format(start: str) -> str | None:
    """N-Triples or N-Quads, if most of the first lines are whole statements and none declares anything."""
    lines = [line for line in start.split("\n", 200)[:200] if line.strip() and line.lstrip()[0] != "#"]
    statements = [match for line in lines if (match := _LINE.match(line))]
    if 2 * len(statements) <= len(lines) or any(re.match(r"(?i)\s*(@|prefix|base)", line) for line in lines):
        return None
    return "nquads" if any(match[1] for match in statements) else "ntriples"
