"""OWL/XML and OWL functional syntax. py-horned-owl maps their axioms to triples, as OWL 2 defines."""

from __future__ import annotations

import re
from importlib.util import find_spec
from typing import Any, Literal
from xml.etree import ElementTree

from logic_lgg.errors import InputError
from logic_lgg.files.decoding import place
from logic_lgg.formats.reading.damage import Damage
from logic_lgg.formats.reading.iris import is_absolute, resolved
from logic_lgg.formats.reading.lines import parse_lines
from logic_lgg.formats.reading.ordering import in_stable_order
from logic_lgg.formats.reading.stack import on_large_stack
from logic_lgg.formats.reading.statements import Parsed
from logic_lgg.formats.reading.xml_cleaning import NO_LANGUAGE, CleanXml
from logic_lgg.model.spelling import CORE_PREFIXES, OWL, RDF

__all__ = ["parse_owl"]

_MAX_DEPTH = 200
_TOO_DEEP = f"expressions are nested more than {_MAX_DEPTH} deep"
_NAMES = {"owlxml": "OWL/XML", "functional": "OWL functional syntax"}
_XML = "{http://www.w3.org/XML/1998/namespace}"
_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"|<[^>\n]*+>|#[^\n]*+|[()]', re.DOTALL)
_PREFIX = re.compile(r"Prefix\s*\(\s*([^\s:]*):\s*=\s*<([^>\n]*)>")


def parse_owl(text: str, syntax: str, base: str | None, damage: Damage) -> Parsed:
    name = damage.name
    if not find_spec("pyhornedowl"):
        raise InputError(
            f"this is {_NAMES[syntax]}, which needs an extra: pip install 'logic-lgg[owl]'; "
            "or save it as Turtle or RDF/XML",
            file=name,
        )
    if syntax == "owlxml":
        plain, prefixes = _with_full_iris(text, base or "", name)
    else:
        _check_depth(text, name)
        prefixes = dict(_PREFIX.findall(text))
        implied = (f"Prefix({key}:=<{iri}>)" for key, iri in CORE_PREFIXES.items() if key not in prefixes)
        plain = "".join(implied) + text
    try:
        mapped = on_large_stack(lambda: _as_ntriples(plain, "owx" if syntax == "owlxml" else "ofn"))
    except ValueError as error:
        cause, line = _fault(str(error), plain, syntax)
        raise InputError(f"bad {_NAMES[syntax]}: {cause}", file=name, line=line) from None
    # The library's order differs from run to run, and its labels are not always legal.
    found = {(s, p, o[:-2]) for s, p, o in (line.split(" ", 2) for line in mapped.split("\n") if line)}
    ordered = in_stable_order(found, {term for triple in found for term in triple if term[0] == "_"})
    blanks = {term: None for triple in ordered for term in triple if term[0] == "_"}
    labels = {term: f"_:{number:032x}" for number, term in enumerate(blanks)}  # such labels count as made up
    lines = [" ".join(labels.get(term, term) for term in triple) + " ." for triple in ordered]
    try:
        triples = list(parse_lines(enumerate(lines, 1), damage))
    except InputError as error:
        raise InputError(error.cause, file=name) from None  # its line is none of this file
    damage.unit, damage.first = "triple", damage.first and (damage.first[0], None)
    return Parsed(triples, prefixes)


def _as_ntriples(text: str, syntax: Literal["owx", "ofn"]) -> str:
    import pyhornedowl

    try:
        # Its RDF/XML is broken where a name starts with a digit, as all of SNOMED's do.
        ontology: Any = pyhornedowl.open_ontology_from_string(text, syntax)
        return str(ontology.save_to_string("nt"))
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # how Rust fails; the class cannot be imported
            raise ValueError(str(error)) from None
        raise


def _fault(message: str, text: str, syntax: str) -> tuple[str, int | None]:
    """The cause and the line, from the library's dump of its error."""
    offsets = re.findall(r"Byte(?:Position|Span)\((\d+)", message)
    data, offset = text.encode(), int(offsets[-1]) if offsets else 0
    stated = re.search(r'ValidityError\("((?:[^"\\]|\\.)*)"', message)
    cause = stated[1] if stated else message.removeprefix("Failed to open ontology: ")[:200]
    if syntax == "functional" and offsets:
        word = re.match(r"\s*(\S{0,40})", data[offset : offset + 200].decode(errors="ignore"))
        found = repr(word[1]) if word and word[1] else "end of file"
        cause = f"{cause} at {found}" if stated else f"unexpected {found}"
    elif cause == "Unexpected EoF":
        return "an element is unknown, or lacks one of its parts", None
    return cause, data.count(b"\n", 0, offset) + 1 if offsets and syntax == "functional" else None


def _check_depth(text: str, name: str) -> None:
    depth = 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] == "(") - (token[0] == ")")
        if depth > _MAX_DEPTH:
            line, column = place(text, token.start())
            raise InputError(_TOO_DEEP, file=name, line=line, column=column)


def _with_full_iris(text: str, base: str, name: str) -> tuple[str, dict[str, str]]:
    """The library takes an undeclared prefix for a scheme, and resolves relative IRIs in a way of its own."""
    root = ElementTree.fromstring(CleanXml(text, name, rdf=False).text)
    base = root.get(f"{_XML}base") or root.get("ontologyIRI") or base
    declarations = root.findall(f"{{{OWL}}}Prefix")
    prefixes = {each.get("name", ""): each.get("IRI", "") for each in declarations}
    for each in declarations:
        root.remove(each)

    def expanded(short: str) -> str:
        prefix, _, local = short.strip().partition(":") if ":" in short else ("", "", short.strip())
        if (namespace := prefixes.get(prefix) or CORE_PREFIXES.get(prefix)) is None:
            raise InputError(f"the prefix {prefix}: of {short[:200]!r} has not been declared", file=name)
        return absolute(namespace + local)

    def absolute(iri: str) -> str:
        if is_absolute(iri := iri.strip()):
            return iri
        try:  # Protégé shortens an IRI by cutting the base off its front
            return base + iri if iri.startswith(("#", "/")) or base.endswith("#") else resolved(iri, base)
        except ValueError as error:
            raise InputError(f"invalid IRI {iri[:200]!r}: {error}", file=name) from None

    level = [root]
    for _ in range(_MAX_DEPTH):
        level = [child for element in level for child in element]
    if level:
        raise InputError(_TOO_DEEP, file=name)
    for element in root.iter():
        element.tag = element.tag.removeprefix(f"{{{OWL}}}")
        if element.tag in ("IRI", "AbbreviatedIRI"):
            element.text = (absolute if element.tag == "IRI" else expanded)(element.text or "")
            element.tag = "IRI"
        if "abbreviatedIRI" in element.attrib:
            element.set("IRI", expanded(element.attrib.pop("abbreviatedIRI")))
        for key in element.attrib.keys() & {"IRI", "datatypeIRI"}:
            element.set(key, absolute(element.attrib[key]))
        for key, default in (("datatypeIRI", RDF + "PlainLiteral"), (f"{_XML}lang", NO_LANGUAGE)):
            if element.get(key) == default:
                del element.attrib[key]
    root.set("xmlns", OWL)
    return ElementTree.tostring(root, encoding="unicode"), prefixes
