"""The tabs of a page: a result beside its inputs, the differences between two inputs, or a text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from logic_lgg.formats.pictures.figure import Contrast, Figure, Scene, image
from logic_lgg.formats.pictures.markup import Shown, drawing_or_table, table, text
from logic_lgg.formats.writing.changes import SIGNS
from logic_lgg.model import Term, Triple, unknowns_of

__all__ = ["View", "contrast_view", "scene_view", "text_view"]

_ROWS = 5000
_ROWS_OF_ALL_INPUTS = 20_000
_WHOLE_INPUT = 40  # a larger input shows only what the result stands for
_DRAWN_INPUTS = 8
_SIGNED = dict(zip(SIGNS, ("del", "ins"), strict=True))


class View(NamedTuple):
    name: str
    kind: str
    """Its class in page.css."""
    status: str
    legend: str
    panels: Sequence[str]
    data: dict[str, Any]
    """For pointing.js. `captions` has the terms that it may have to name, for each panel or resource."""


def scene_view(name: str, scene: Scene) -> View:
    result = scene.result
    listed = result.triples[:_ROWS]
    known = scene.origins or {}
    origins = {term: known[term] for term in unknowns_of(listed) if term in known}
    shown = drawing_or_table(result, _ROWS, apart=True)
    panels = [_panel(scene.name, result, shown)]
    captions = [_captions(result, (term for triple in listed for term in triple))]
    for index, (heading, whole) in enumerate(zip(scene.input_names, scene.inputs, strict=False)):
        figure, remarks = _excerpt(scene, whole, {image(triple, origins, index) for triple in listed})
        rows = min(_ROWS, _ROWS_OF_ALL_INPUTS // len(scene.inputs) + 1)
        is_drawn = index < _DRAWN_INPUTS and not shown.html.startswith("<table")
        own = drawing_or_table(figure, rows, apart=True) if is_drawn else table(figure, rows)
        panels.append(_panel(heading, whole, Shown(own.html, remarks + own.remarks)))
        captions.append(_captions(figure, (stood_for[index] for stood_for in origins.values())))
    if not scene.inputs:
        columns = range(len(scene.input_names))
        captions += [_captions(result, (each[index] for each in origins.values())) for index in columns]
    hint = "see what it stands for" if origins else "see its triples"
    data = {"hint": hint, "origins": origins, "captions": captions, "names": scene.input_names}
    return View(name, "scene", scene.status, _legend(result, "stated", "derived"), panels, data)


def contrast_view(name: str, contrast: Contrast) -> View:
    figures = [figure for _, figure in contrast.sides]
    panels = [
        _panel(heading, figure, drawing_or_table(figure, _ROWS, apart=True))
        for heading, figure in contrast.sides
    ]
    if contrast.lines:
        panels.append(_text_panel("as text", contrast.lines, signed=True))
    captions = [_captions(one, (term for t in one.triples[:_ROWS] for term in t)) for one in figures]
    data = {"hint": "see its triples", "origins": {}, "captions": captions}
    return View(name, "contrast", contrast.status, _legend(figures[0], "only here", "context"), panels, data)


def text_view(name: str, status: str, lines: Sequence[str]) -> View:
    return View(name, "plain", status, "", [_text_panel("outline", lines)], {})


def _excerpt(scene: Scene, figure: Figure, images: set[Triple]) -> tuple[Figure, list[str]]:
    excerpt = [triple for triple in figure.triples if triple in images] if figure.size > _WHOLE_INPUT else []
    if not excerpt or len(excerpt) == figure.size:
        return figure, []
    which = "the" if scene.result.size <= _ROWS else "the listed part of the"
    return replace(figure, excerpt=excerpt), [
        f"showing the {len(excerpt):,} that {which} {scene.name} stands for"
    ]


def _captions(figure: Figure, terms: Iterable[Term]) -> dict[Term, str]:
    return {
        term: "a" if figure.is_typing((0, term, 0)) else figure.caption(term) for term in dict.fromkeys(terms)
    }


def _panel(name: str, figure: Figure, shown: Shown) -> str:
    size = f"{figure.size:,} {'pattern' if figure.document.variables else 'triple'}{'s' * (figure.size != 1)}"
    if figure.size <= _ROWS and (derived := sum(t in figure.derived for t in figure.triples[: figure.size])):
        size += f" ({derived:,} derived)"
    return _section(name, [size, *shown.remarks], shown.html)


def _text_panel(name: str, lines: Sequence[str], *, signed: bool = False) -> str:
    def marked(line: str) -> str:
        tag = _SIGNED.get(line.lstrip()[:1]) if signed else None
        return f"<{tag}>{text(line)}</{tag}>" if tag else text(line)

    cut = [f"only the first {_ROWS:,} of {len(lines):,} lines"] * (len(lines) > _ROWS)
    return _section(
        name, cut, "<pre>" + "\n".join(marked(line.rstrip("\n")) for line in lines[:_ROWS]) + "</pre>"
    )


def _section(name: str, remarks: Sequence[str], html: str) -> str:
    return f"""<section>
<div class="top"><h2>{text(name)}</h2><p>{text("; ".join(remarks))}</p></div>
<div class="view">
{html}
</div>
</section>
"""


def _legend(figure: Figure, solid: str, dashed: str) -> str:
    is_query = figure.document.variables
    unknown = "variable" if is_query else "group of nodes" if figure.counts else "blank node"
    keys = {"iri": "IRI", "unknown": unknown}
    if figure.document.leading:
        keys["answer"] = "answer variable" if is_query else "root"
    keys |= {"stated": solid, "derived": f"<em>{dashed}</em>"}
    items = "".join(f'<li><i class="key {kind}"></i>{meaning}</li>' for kind, meaning in keys.items())
    return f'<ul class="legend">{items}</ul>'
