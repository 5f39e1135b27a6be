"""One self-contained web page with a result and its inputs side by side."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from logic_lgg.formats.pictures.figure import Figure, Scene, image
from logic_lgg.formats.pictures.markup import Shown, drawing_or_table, table, text
from logic_lgg.formats.writing.escaping import json_line
from logic_lgg.model import Origins, Triple, unknowns_of

__all__ = ["page"]

_ROWS = 5000
_ROWS_OF_ALL_INPUTS = 20_000
_WHOLE_INPUT = 60  # a larger input shows only what the result stands for
_DRAWN_INPUTS = 8


def page(scene: Scene) -> Iterator[str]:
    result = scene.result
    listed = result.triples[:_ROWS]
    known = scene.origins or {}
    origins = {term: known[term] for term in unknowns_of(listed) if term in known}
    heading = _heading(scene)
    style, script = (Path(__file__).with_name(name).read_text("utf-8") for name in ("page.css", "page.js"))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"

    yield f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{heading}</title>
<style>
{style}</style>
</head>
<body>
<header>
<div><h1>{heading}</h1><p>{text(scene.status)}</p></div>
{_legend(result)}
</header>
<main>
"""
    shown = drawing_or_table(result, _ROWS)
    yield _panel("lgg" if scene.inputs else "result", result, shown)
    for index, (name, whole) in enumerate(zip(scene.input_names, scene.inputs, strict=True)):
        images = {image(triple, origins, index) for triple in listed}
        draw = index < _DRAWN_INPUTS and not shown.html.startswith("<table")
        yield _panel(name, whole, _input(scene, whole, images, draw=draw))

    hint = "see what it stands for in each input" if scene.inputs else "see its triples"
    yield f"""</main>
<footer aria-live="polite">Point at a node or an arrow to {hint}. Click to keep it lit.</footer>
<script type="application/json" id="data">{_data(scene, origins)}</script>
<script>{script}</script>
</body>
</html>
"""


def _heading(scene: Scene) -> str:
    if scene.inputs:
        return "Least general generalization"
    if scene.result.document.variables:
        return "Query"
    return (
        "Common subsumer" if scene.result.document.leading else "Summary" if scene.result.counts else "Graph"
    )


def _input(scene: Scene, figure: Figure, images: set[Triple], *, draw: bool) -> Shown:
    remarks = []
    if figure.size > _WHOLE_INPUT and (excerpt := [triple for triple in figure.triples if triple in images]):
        if len(excerpt) < figure.size:
            which = "the lgg stands" if scene.result.size <= _ROWS else "the listed part of the lgg stands"
            remarks.append(f"showing the {len(excerpt):,} that {which} for")
        figure = replace(figure, excerpt=excerpt)
    rows = min(_ROWS, _ROWS_OF_ALL_INPUTS // len(scene.inputs) + 1)
    shown = drawing_or_table(figure, rows) if draw else table(figure, rows)
    return Shown(shown.html, remarks + shown.remarks)


def _panel(name: str, figure: Figure, shown: Shown) -> str:
    size = f"{figure.size:,} {'pattern' if figure.document.variables else 'triple'}{'s' * (figure.size != 1)}"
    if figure.size <= _ROWS and (derived := sum(triple in figure.derived for triple in figure.triples)):
        size += f" ({derived:,} derived)"
    return f"""<section>
<div class="top"><h2>{text(name)}</h2><p>{text("; ".join([size, *shown.remarks]))}</p></div>
<div class="view">
{shown.html}
</div>
</section>
"""


def _legend(figure: Figure) -> str:
    is_query = figure.document.variables
    unknown = "variable" if is_query else "group of nodes" if figure.counts else "blank node"
    keys = {"iri": "IRI", "literal": "literal", "unknown": unknown}
    if figure.document.leading:
        keys["answer"] = "answer variable" if is_query else "root"
    keys |= {"stated": "stated", "derived": "derived"}
    items = "".join(f'<li><i class="key {kind}"></i>{meaning}</li>' for kind, meaning in keys.items())
    return f'<ul class="legend">{items}</ul>'


def _data(scene: Scene, origins: Origins) -> str:
    """For each panel, the captions of the terms that page.js may have to name."""
    triples = scene.result.triples[:_ROWS]
    terms = dict.fromkeys(term for triple in triples for term in triple)
    captions = [{term: scene.result.caption(term) for term in terms}]
    for index, figure in enumerate(scene.inputs):
        captions.append(
            {stood_for[index]: figure.caption(stood_for[index]) for stood_for in origins.values()}
        )
    return json_line({"origins": origins, "captions": captions}).replace("<", "\\u003c")
