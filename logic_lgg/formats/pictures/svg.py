"""A figure as SVG: laid out by Graphviz, with the terms in full as tooltips."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from xml.etree import ElementTree

from logic_lgg.errors import LggError, LimitError
from logic_lgg.formats.pictures.dot import dot, spelled_out
from logic_lgg.formats.pictures.figure import Figure
from logic_lgg.formats.pictures.graphviz import render
from logic_lgg.formats.pictures.sketch import Sketch, parts, sketch
from logic_lgg.model import Triple

__all__ = ["svg_element", "svg_file", "svg_parts"]

_MOST_TRIPLES = 3000
_FONTS = "Arial,Helvetica,sans-serif"


def svg_file(figure: Figure) -> str:
    try:
        if figure.size > _MOST_TRIPLES:
            raise LimitError(f"{figure.size:,} triples are too many to draw (at most {_MOST_TRIPLES:,})")
        drawing = svg_element(figure, seconds=60)
    except LggError as error:
        raise type(error)(f"{error}; --format html or dot will work") from None
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{drawing}\n'


def svg_element(figure: Figure, *, seconds: float) -> str:
    """It has no ids, so several can share a page."""
    whole = sketch(figure)
    (drawing,) = render(["".join(dot(figure, whole, tooltips=False))], seconds)
    return _tidied(drawing, figure, whole, coded=False)


def svg_parts(figure: Figure, *, seconds: float) -> str:
    """An element for each connected part, with its terms for pointing.js.

    A part may be followed by a template of it that runs downwards: fitting.js takes what fits better.
    """
    figure = replace(figure, title="")
    jobs = [
        (part, down)
        for part in parts(sketch(figure))
        for down in (False, True)
        if part.has_direction or not down
    ]
    drawings = render(
        ["".join(dot(figure, part, tooltips=False, downwards=down)) for part, down in jobs], seconds
    )
    return "\n".join(
        ("<template>{}</template>" if down else "{}").format(_tidied(drawing, figure, part, coded=True))
        for drawing, (part, down) in zip(drawings, jobs, strict=True)
    )


def _tidied(svg: bytes, figure: Figure, part: Sketch, *, coded: bool) -> str:
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if font := element.get("font-family"):
            element.attrib.update({"font-style": "italic"} if "Italic" in font else {})
            element.set("font-family", _FONTS)
    root.set("xmlns", "http://www.w3.org/2000/svg")

    meanings = _meanings(figure, part)
    for group in list(root.iter("g")):
        name = group.attrib.pop("id", "").removeprefix("a_")
        for child in list(group):
            if child.tag in ("title", "a"):
                group.remove(child)
                group.extend(child)
        if name in meanings:
            title = ElementTree.Element("title")
            title.text, codes = meanings[name]
            group.insert(0, title)
            if coded:
                group.attrib.update(codes)
    return ElementTree.tostring(root, encoding="unicode")


def _meanings(figure: Figure, part: Sketch) -> dict[str, tuple[str, dict[str, str]]]:
    """For each id that `dot` gives, the tooltip and the attributes that pointing.js reads."""

    def coded(triples: Sequence[Triple]) -> dict[str, str]:
        return {"data-triples": ",".join(f"{s} {p} {o}" for s, p, o in triples)}

    meanings = {}
    for number, term in enumerate(part.boxes):
        meanings[f"n{number}"] = figure.in_full(term), {"data-term": str(term), "tabindex": "0"}
    for number, arrow in enumerate(part.arrows):
        meanings[f"e{number}"] = spelled_out(figure, arrow.triples), coded(arrow.triples)
    for number, row in enumerate(part.rows):
        cell = {"class": "cell", **coded([row])}
        reachable = {"tabindex": "0"} if row[2] < 0 else {}
        meanings[f"p{number}"] = spelled_out(figure, [row]), cell
        meanings[f"o{number}"] = figure.in_full(row[2]), {**cell, "data-term": str(row[2]), **reachable}
    return meanings
