"""A figure inside HTML: a drawing if it is small enough, and a table if not."""

from __future__ import annotations

from html import escape
from typing import NamedTuple

from logic_lgg.errors import LggError
from logic_lgg.formats.pictures.figure import Figure
from logic_lgg.formats.pictures.svg import svg_element, svg_parts
from logic_lgg.formats.writing import printable
from logic_lgg.model import Term, is_iri

__all__ = ["Shown", "drawing_or_table", "table", "text"]

_MOST_DRAWN = 300
_LAYOUT_SECONDS = 20


class Shown(NamedTuple):
    html: str
    remarks: list[str]
    """What a reader must know: why this is a table, and what it leaves out."""


def text(raw: str) -> str:
    return escape(printable(raw))


def drawing_or_table(figure: Figure, rows: int, *, apart: bool = False) -> Shown:
    """With `apart`, each connected part is a drawing of its own."""
    if figure.size == 0 and (figure.excerpt is not None or not figure.document.leading):
        return Shown('<p class="empty">No triples.</p>', [])
    reason = "too large to draw"
    if figure.size <= _MOST_DRAWN:
        try:
            draw = svg_parts if apart else svg_element
            return Shown(draw(figure, seconds=_LAYOUT_SECONDS), [])
        except LggError as error:
            reason = str(error)
    html, remarks = table(figure, rows)
    return Shown(html, [reason, *remarks])


def table(figure: Figure, rows: int) -> Shown:
    def cell(term: Term, caption: str, note: str = "") -> str:
        tally = f" <small>{text(note)}</small>" if note else ""
        tooltip = f' title="{text(figure.in_full(term))}"' if is_iri(term) else ""
        return f'<td class="{figure.kind(term)}" data-term="{term}"{tooltip}>{text(caption)}{tally}</td>'

    lines = ["<table>\n<thead><tr><th>subject</th><th>property</th><th>object</th></tr></thead>\n<tbody>"]
    for triple in figure.triples[:rows]:
        s, p, o = triple
        derived = ' class="derived"' if figure.is_derived(triple) else ""
        cells = (
            cell(s, figure.caption(s), figure.note(s))
            + cell(p, figure.verb_caption(triple))
            + cell(o, figure.caption(o), figure.note(o))
        )
        lines.append(f'<tr{derived} data-triples="{s} {p} {o}">{cells}</tr>')
    lines.append("</tbody>\n</table>")
    cut = [f"only the first {rows:,} of {figure.size:,} triples are listed"] if figure.size > rows else []
    return Shown("\n".join(lines), cut)
