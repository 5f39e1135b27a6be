"""A figure as SVG: laid out by Graphviz, with the terms in full as tooltips."""

from __future__ import annotations

from xml.etree import ElementTree

from logic_lgg.errors import LggError, LimitError
from logic_lgg.formats.pictures.dot import dot
from logic_lgg.formats.pictures.figure import Figure
from logic_lgg.formats.pictures.graphviz import render
from logic_lgg.formats.writing import printable

__all__ = ["svg_element", "svg_file"]

_MOST_TRIPLES = 3000
_FONTS = "Helvetica,Arial,sans-serif"


def svg_file(figure: Figure) -> str:
    try:
        if figure.size > _MOST_TRIPLES:
            raise LimitError(f"{figure.size:,} triples are too many to draw (at most {_MOST_TRIPLES:,})")
        drawing = svg_element(figure, seconds=60)
    except LggError as error:
        raise type(error)(f"{error}; --format html or dot will work") from None
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{drawing}\n'


def svg_element(figure: Figure, *, seconds: float, coded: bool = False) -> str:
    """It has no ids, so several can share a page. If `coded`, its parts carry their terms for page.js."""
    document = figure.document
    root = ElementTree.fromstring(render("".join(dot(figure, tooltips=False)), seconds))
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if "font-family" in element.attrib:
            element.set("font-family", _FONTS)
    root.set("xmlns", "http://www.w3.org/2000/svg")

    for group in root.iter("g"):
        name = group.attrib.pop("id", "")
        for title in group.findall("title"):
            group.remove(title)
        if group.get("class") == "node":
            term = figure.nodes[int(name[1:])]
            tooltip = document.term(term) if term < 0 else printable(document.terms.text(term))
            codes = {"data-term": str(term), "tabindex": "0"}
        elif group.get("class") == "edge":
            arrow = figure.arrows[int(name[1:])]
            tooltip = "\n".join(map(document.triple, arrow.triples))
            codes = {"data-triples": ",".join(f"{s} {p} {o}" for s, p, o in arrow.triples)}
        else:
            continue
        title = ElementTree.Element("title")
        title.text = tooltip
        group.insert(0, title)
        if coded:
            group.attrib.update(codes)
    return ElementTree.tostring(root, encoding="unicode")
