"""Graphs and queries as pictures: DOT, SVG, a web page, and cells of a notebook."""

from collections.abc import Callable, Iterable

from logic_lgg.formats.pictures.dot import dot
from logic_lgg.formats.pictures.figure import DerivedInAnInput, Figure, Scene
from logic_lgg.formats.pictures.notebook import notebook_cell, notebook_table, notebook_text
from logic_lgg.formats.pictures.page import page
from logic_lgg.formats.pictures.svg import svg_file

__all__ = [
    "PICTURE_WRITERS",
    "DerivedInAnInput",
    "Figure",
    "Scene",
    "notebook_cell",
    "notebook_table",
    "notebook_text",
]

PICTURE_WRITERS: dict[str, Callable[[Scene], Iterable[str]]] = {
    "dot": lambda scene: dot(scene.result),
    "svg": lambda scene: [svg_file(scene.result)],
    "html": page,
}
