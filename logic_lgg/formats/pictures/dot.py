"""A figure in Graphviz's DOT language."""

from __future__ import annotations

import math
import re
import textwrap
from collections.abc import Iterator

from logic_lgg.formats.pictures.figure import Arrow, Figure
from logic_lgg.model import Term

__all__ = ["dot"]

# Shape tells the kinds apart as well as colour does. page.css repeats the colours in its legend.
_NODE_STYLES = {
    "iri": 'shape=box, style="rounded,filled", fillcolor="#e3edf9", color="#4a76ab"',
    "literal": 'shape=box, fillcolor="#f4f4f2", color="#9a9a94"',
    "unknown": 'shape=ellipse, fillcolor="#fff1d0", color="#b9820b", margin="0.06,0.04"',
    "answer": 'shape=ellipse, peripheries=2, fillcolor="#a8431c", color="#a8431c", fontcolor=white',
}
_DEFAULTS = """\
  graph [rankdir=LR, nodesep=0.2, ranksep=0.25, pad=0.15];
  node [fontname="Helvetica", fontsize=12, fontcolor="#1c2330", style=filled, height=0.32, width=0.45];
  edge [fontname="Helvetica", fontsize=11, fontcolor="#39414f", color="#6b7482", arrowsize=0.7];
"""
# With these, a thousand arrows take seconds and not minutes.
_HURRIED = "  graph [splines=line, nslimit=1, nslimit1=1, mclimit=0.1];\n"
_MOST_CURVES = 300
_LINE, _LINES, _TOOLTIP = 36, 4, 2000
_MOST_PROPERTIES = 12


def dot(figure: Figure, *, tooltips: bool = True) -> Iterator[str]:
    """Nodes have the ids n0, n1, ... and arrows e0, e1, ..., in the order of the figure."""
    yield "digraph {\n" + _DEFAULTS
    if len(figure.arrows) > _MOST_CURVES:
        yield _HURRIED
    ids = {term: f"n{number}" for number, term in enumerate(figure.nodes)}
    for term, name in ids.items():
        yield f"  {name} [id={name}, {_node(figure, term, tooltips)}];\n"
    looped = {arrow.source for arrow in figure.arrows if arrow.source == arrow.target}
    for number, arrow in enumerate(figure.arrows):
        attributes = _arrow(figure, arrow, tooltips)
        if arrow.source in looped and arrow.source != arrow.target:
            attributes += ", tailport=e"  # clear of the loop's label, which stands above the node
        yield f"  {ids[arrow.source]} -> {ids[arrow.target]} [id=e{number}, {attributes}];\n"
    yield "}\n"


def _node(figure: Figure, term: Term, tooltips: bool) -> str:
    label = _label([figure.caption(term), figure.count_caption(term)], tooltips)
    return f"{label}, {_NODE_STYLES[figure.kind(term)]}"


def _arrow(figure: Figure, arrow: Arrow, tooltips: bool) -> str:
    attributes = [_label([figure.verb_caption(triple) for triple in arrow.triples], tooltips)]
    if arrow.derived:
        attributes.append("style=dashed")
    if arrow.properties[0] < 0:
        attributes.append('fontcolor="#946300", fontname="Helvetica-Oblique"')
    if count := sum(figure.counts.get(triple, 0) for triple in arrow.triples):
        attributes.append(f"penwidth={0.8 + math.log10(count) / 3:.1f}")
    return ", ".join(attributes)


def _label(texts: list[str], tooltips: bool) -> str:
    """Long texts are folded. What is cut off shows as a tooltip."""
    folded = [_folded(text) for text in texts[:_MOST_PROPERTIES] if text]
    lines = [line for each in folded for line in each]
    if len(texts) > _MOST_PROPERTIES:
        lines.append(f"and {len(texts) - _MOST_PROPERTIES} more…")
    label = 'label="' + "\\n".join(map(_escaped, lines)) + '"'
    if tooltips and any(line.endswith("…") for line in lines):
        return f'{label}, tooltip="{_escaped(" ".join(texts).strip()[:_TOOLTIP])}"'
    return label


def _folded(text: str) -> list[str]:
    if len(text) <= _LINE + 8:
        return [text]
    if " " in text:
        lines = textwrap.wrap(text[: _LINE * _LINES * 2], _LINE)
    else:
        lines = re.findall(rf".{{1,{_LINE + 4}}}$|.{{12,{_LINE}}}[/#_]|.{{{_LINE}}}", text)
    return lines if len(lines) <= _LINES else [*lines[: _LINES - 1], lines[_LINES - 1] + "…"]


def _escaped(text: str) -> str:
    # Graphviz expands backslash codes and HTML entities even in a quoted string.
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
