"""Results as HTML for a notebook's cell. It has no script, so it also shows in an untrusted notebook."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from logic_lgg.formats.pictures.figure import Scene
from logic_lgg.formats.pictures.markup import drawing_or_table, text
from logic_lgg.formats.writing import Display
from logic_lgg.formats.writing.tables import Grid

__all__ = ["notebook_cell", "notebook_table", "notebook_text"]

_ROWS = 30
_LINES = 100
_STYLE = (
    "<style>.logic-lgg svg {max-width: 100%; height: auto}"
    " .logic-lgg table :is(td, th) {text-align: left} .logic-lgg .derived {font-style: italic}</style>"
)


def notebook_cell(scene: Scene) -> str:
    shown = drawing_or_table(replace(scene.result, title=""), _ROWS)
    heading = f"<p><b>{text(scene.result.title)}</b></p>\n" if scene.result.title else ""
    return _cell(heading + shown.html, [scene.status, *shown.remarks])


def notebook_table(grid: Grid, status: str) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{text(cell)}</{tag}>" for cell in cells) + "</tr>\n"

    if not grid.columns:
        return _cell(f"<p>{grid.verdict}</p>", [status])
    body = "".join(row("td", cells) for cells in islice(grid.converted(Display.term, str, ""), _ROWS))
    cut = f"only the first {_ROWS} of {len(grid.rows):,} rows are listed" if len(grid.rows) > _ROWS else ""
    head = row("th", grid.headings)
    return _cell(f"<table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody>\n</table>", [status, cut])


def notebook_text(written: str, status: str) -> str:
    lines = written.rstrip("\n").split("\n")
    cut = f"only the first {_LINES} of {len(lines):,} lines are shown" if len(lines) > _LINES else ""
    return _cell("<pre>" + "\n".join(map(text, lines[:_LINES])) + "</pre>", [status, cut])


def _cell(html: str, remarks: Iterable[str]) -> str:
    caption = text("; ".join(filter(None, remarks)))
    # The two further classes keep MathJax from reading a formula between dollar signs.
    classes = "logic-lgg tex2jax_ignore mathjax_ignore"
    return f'<div class="{classes}">{_STYLE}\n{html}\n<p><small>{caption}</small></p></div>'
