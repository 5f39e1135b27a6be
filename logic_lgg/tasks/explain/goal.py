"""The triple that `explain` is asked about, from Turtle text or rdflib terms."""

from __future__ import annotations

import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.errors import InputError, suggestion
from logic_lgg.formats.writing import Display
from logic_lgg.formats.writing.prefixes import Prefixes
from logic_lgg.model import Description, Term, Triple, is_iri, unknowns_of

if TYPE_CHECKING:
    from rdflib.term import Identifier

__all__ = ["read_goal", "tell_of_strangers"]

_NAME = "<triple>"
_EXAMPLE = 'as in "ex:i1 a ex:Publication"'
_NO_VARIABLES = "a triple to explain has no variables; `answer` finds their values"
_PLAIN_IRI = re.compile(r'[A-Za-z][\w+.-]*:[^\x00-\x20<>"{}|^`\\]*')


def read_goal(triple: str | Sequence[Identifier], graphs: Sequence[Description], call: Call) -> Triple:
    """The graphs lend it their prefixes and their blank nodes' labels; the first to have a prefix decides."""
    s, p, o = _parsed(triple, graphs, call) if isinstance(triple, str) else _coded(triple, graphs, call)
    return s, p, o


def _parsed(text: str, graphs: Sequence[Description], call: Call) -> list[Term]:
    from logic_lgg.formats.reading.queries import read_query

    prefixes = {name: iri for graph in reversed(graphs) for name, iri in graph.prefixes.items()}
    prologue = "".join(
        f"PREFIX {name}: <{iri}> "
        for name, iri in prefixes.items()
        if _PLAIN_IRI.fullmatch(iri) and Prefixes({name: iri}).name_of(iri) == name
    )
    try:
        options = replace(call.settings.reading, relax=False)
        reading = read_query(f"{prologue}ASK {{\n{text}\n}}", _NAME, call.terms, options)
    except InputError as error:
        cause = re.sub(r"; add (PREFIX|BASE) .*", "", error.cause)
        if cause == error.cause and "prefix" not in cause:
            cause = f"give a subject, a property and a value in Turtle, {_EXAMPLE}"
        elif "did you mean" not in cause:
            cause += "; write the IRI in full, in angle brackets"
        raise InputError(f"cannot read the triple {text!r}: {cause}") from None
    reading.tell()
    if reading.names:
        raise InputError(_NO_VARIABLES)
    triples = [triple for branch in reading.branches for triple in branch.triples]
    if len(triples) != 1:
        raise InputError(f"give exactly one triple, {_EXAMPLE}, not {len(triples)}")
    return [term if term >= 0 else _blank(call.terms.label(term), graphs, call) for term in triples[0]]


def _coded(nodes: Sequence[Identifier], graphs: Sequence[Description], call: Call) -> list[Term]:
    from rdflib import BNode, Literal, URIRef, Variable

    from logic_lgg.formats.rdflib_terms import from_rdflib, given_label

    kinds = BNode | Literal | URIRef | Variable
    if not isinstance(nodes, Sequence) or len(nodes) != 3 or not all(isinstance(n, kinds) for n in nodes):
        raise InputError(f"a triple is three rdflib terms, or Turtle text {_EXAMPLE}")
    if any(isinstance(node, Variable) for node in nodes):
        raise InputError(_NO_VARIABLES)
    return [
        _blank(given_label(node), graphs, call)
        if isinstance(node, BNode)
        else call.terms.constant(from_rdflib(node))
        for node in nodes
    ]


def _blank(label: str, graphs: Sequence[Description], call: Call) -> Term:
    if not label:
        raise InputError("a blank node in the triple needs a label that was given to it in the data")
    found = [
        (graph.name, node)
        for graph in graphs
        for node in unknowns_of(graph.triples)
        if call.terms.label(node) == label
    ]
    if not found:
        raise InputError(f"no input has a blank node with the label _:{label}")
    if len(found) > 1:
        raise InputError(
            f"both {found[0][0]} and {found[1][0]} have a blank node _:{label}, and the two differ"
        )
    return found[0][1]


def tell_of_strangers(goal: Triple, graphs: Sequence[Description], display: Display, call: Call) -> None:
    """A triple that does not follow often has a typing error."""
    known = {term for graph in graphs for triple in graph.triples for term in triple}
    known.update(map(call.terms.constant, call.knowledge.rules.constants))
    for term in dict.fromkeys(goal):
        if term not in known:
            name = display.term(term)
            # A shared namespace would make any two names look alike.
            stem = name[: max(map(name.rfind, ":/#")) + 1] if is_iri(term) else name
            others = [other for other in map(display.term, filter(is_iri, known)) if other.startswith(stem)]
            near = suggestion(name.removeprefix(stem), (other.removeprefix(stem) for other in others))
            logging.getLogger(__name__).info("no input mentions %s%s", name, near.replace("'", f"'{stem}", 1))
