"""A figure in Graphviz's DOT language."""

from __future__ import annotations

import html
import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import count, zip_longest

from logic_lgg.formats.pictures.figure import Figure
from logic_lgg.formats.pictures.sketch import LONG_BOX, Arrow, Sketch, sketch
from logic_lgg.formats.writing import printable
from logic_lgg.model import Term, Triple

__all__ = ["dot", "spelled_out"]

# The border tells the kinds apart as well as colour does. page.css repeats the colours in its legend.
_NODE_STYLES = {
    "iri": 'style="rounded,filled", fillcolor="#e3edf9", color="#4a76ab"',
    "literal": 'style=filled, fillcolor="#f4f4f2", color="#9a9a94"',
    "unknown": 'style="rounded,filled,bold", fillcolor="#fff4d9", color="#cf9a26"',
    "answer": 'style="rounded,filled", peripheries=2, fillcolor="#fde7dc", color="#a8431c"',
}
_INKS = {"iri": "#1d4a85", "literal": "#1c2330", "unknown": "#7d5400", "answer": "#a8431c"}
_VERB_INK, _FAINT_INK = "#48505e", "#666e7c"
_DEFAULTS = """\
  graph [rankdir=LR, nodesep=0.16, ranksep=0.15, pad=0.08, fontname="Arial", fontsize=14];
  node [fontname="Arial", fontsize=12, shape=box, margin="0.09,0.04", height=0.3, width=0.45];
  edge [fontname="Arial", fontsize=11, fontcolor="#1c2330", color="#6b7482", arrowsize=0.7];
"""
# With these, a thousand arrows take seconds and not minutes.
_HURRIED = "  graph [splines=line, nslimit=1, nslimit1=1, mclimit=0.1];\n"
_MOST_CURVES = 300
_LINE, _LINES, _TOOLTIP, _TITLE_LINE = 32, 4, 2000, 70
_MOST_PROPERTIES = 12
_ROWS_OF_A_STRIP = 6
"""A column of so many rows has about the shape of a window."""


def dot(
    figure: Figure, part: Sketch | None = None, *, tooltips: bool = True, downwards: bool = False
) -> Iterator[str]:
    """The ids follow the sketch: n0, n1, ... for nodes, e0 for an arrow, p0 and o0 for a row's cells."""
    part = part or sketch(figure)
    yield "digraph {\n" + _DEFAULTS
    if downwards:
        yield "  graph [rankdir=TB];\n"
    if figure.title:
        lines = textwrap.wrap(printable(figure.title), _TITLE_LINE)
        yield f'  graph [labelloc=t, labeljust=l, label="{_lines(lines, "l")}\\l"];\n'
    if len(part.arrows) > _MOST_CURVES:
        yield _HURRIED
    ids = {term: f"n{number}" for number, term in enumerate(part.boxes)}
    boxes = _Boxes(figure, tooltips, downwards)
    for term, rows in part.boxes.items():
        tooltip = _tooltip(figure.in_full(term)) * tooltips
        style = _NODE_STYLES[figure.kind(term)]
        yield f"  {ids[term]} [id={ids[term]}, {style}{tooltip}, label=<{boxes.table(term, rows)}>];\n"
    looped = {arrow.source for arrow in part.arrows if arrow.source == arrow.target}
    for number, arrow in enumerate(part.arrows):
        attributes = _arrow(figure, arrow) + _tooltip(spelled_out(figure, arrow.triples)) * tooltips
        if arrow.source in looped and arrow.source != arrow.target and not downwards:
            attributes += ", tailport=e"  # clear of the loop's label, which stands above the node
        yield f"  {ids[arrow.source]} -> {ids[arrow.target]} [id=e{number}, {attributes}];\n"
    yield "}\n"


def spelled_out(figure: Figure, triples: Sequence[Triple]) -> str:
    """The tooltip of an arrow, or of the property in a row."""
    return "\n".join(figure.in_full(triple[1]) for triple in triples)


class _Boxes:
    def __init__(self, figure: Figure, tooltips: bool, downwards: bool) -> None:
        self._figure, self._tooltips, self._downwards = figure, tooltips, downwards
        self._numbers = count()

    def table(self, node: Term, rows: Sequence[Triple]) -> str:
        """Many rows go into several columns, unless the drawing runs downwards."""
        figure = self._figure
        is_wide = len(rows) > LONG_BOX and not self._downwards
        columns = round(math.sqrt(len(rows) / _ROWS_OF_A_STRIP)) if is_wide else 1
        height = max(1, math.ceil(len(rows) / columns))
        cells = [
            self._cells(row, rows[place - 1] if place % height else None) for place, row in enumerate(rows)
        ]
        head = f'<tr><td colspan="{2 * columns}" align="left" balign="left">'
        lines = [f"{head}<b>{_marked(figure.caption(node), _INKS[figure.kind(node)], 12)}</b></td></tr>"]
        if note := figure.note(node):
            lines.append(f"{head}{_marked(note, _VERB_INK)}</td></tr>")
        stacks = (cells[start : start + height] for start in range(0, len(cells), height))
        lines += [f"<tr>{''.join(across)}</tr>" for across in zip_longest(*stacks, fillvalue="")]
        return f'<table border="0" cellspacing="0" cellpadding="1">{"".join(lines)}</table>'

    def _cells(self, row: Triple, above: Triple | None) -> str:
        figure, number = self._figure, next(self._numbers)
        _, p, o = row
        verb = figure.verb_caption(row)
        if above and above[1] == p and row not in figure.counts:
            verb = " "
        inks = _INKS["unknown"] if p < 0 else _VERB_INK, _INKS[figure.kind(o)]
        derived = figure.is_derived(row)
        # The spaces keep the cells apart, which padding would do to the rows too.
        left, right = (
            f"<i>{_marked(text, _FAINT_INK)}</i>" if derived else _marked(text, ink)
            for text, ink in zip((f" {verb} ", figure.caption(o)), inks, strict=True)
        )
        return self._cell(f"p{number}", left, "right", p) + self._cell(f"o{number}", right, "left", o)

    def _cell(self, name: str, content: str, align: str, term: Term) -> str:
        """Graphviz keeps the id of a cell only if it has a link, and its area only if that is filled."""
        if self._tooltips:
            extra = f'tooltip="{_in_markup(self._figure.in_full(term)[:_TOOLTIP])}"'
        else:
            extra = 'href="#" bgcolor="#ffffff01"'
        return f'<td id="{name}" align="{align}" balign="{align}" valign="top" {extra}>{content}</td>'


def _arrow(figure: Figure, arrow: Arrow) -> str:
    verbs = [figure.verb_caption(triple) for triple in arrow.triples]
    lines = [line for verb in verbs[:_MOST_PROPERTIES] for line in _folded(verb)]
    if len(verbs) > _MOST_PROPERTIES:
        lines.append(f"and {len(verbs) - _MOST_PROPERTIES} more…")
    attributes = [f'label="{_lines([f" {line} " for line in lines])}"']
    if arrow.derived:
        attributes.append('style=dashed, fontname="Arial Italic"')
    if arrow.properties[0] < 0:
        attributes.append(f'fontcolor="{_INKS["unknown"]}"')
    elif arrow.derived:
        attributes.append(f'fontcolor="{_FAINT_INK}"')
    if number := sum(figure.counts.get(triple, 0) for triple in arrow.triples):
        attributes.append(f"penwidth={0.8 + math.log10(number) / 3:.1f}")
    return ", ".join(attributes)


def _tooltip(text: str) -> str:
    return f', tooltip="{_lines(text[:_TOOLTIP].splitlines())}"'


def _folded(text: str) -> list[str]:
    if len(text) <= _LINE + 8:
        return [text]
    if " " in text.strip():
        lines = textwrap.wrap(text[: _LINE * _LINES * 2], _LINE)
    else:
        lines = re.findall(rf".{{1,{_LINE + 4}}}$|.{{12,{_LINE}}}[/#_]|.{{{_LINE}}}", text)
    return lines if len(lines) <= _LINES else [*lines[: _LINES - 1], lines[_LINES - 1] + "…"]


def _marked(text: str, ink: str, size: int = 11) -> str:
    lines = "<br/>".join(map(_in_markup, _folded(text)))
    return f'<font color="{ink}" point-size="{size}">{lines or " "}</font>'


# Graphviz expands backslash codes and HTML entities, both in markup and in a quoted string.
def _in_markup(text: str) -> str:
    return html.escape(text.replace("\\", "\\\\"))


def _lines(lines: Sequence[str], justified: str = "n") -> str:
    escaped = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines)
    return f"\\{justified}".join(escaped)
