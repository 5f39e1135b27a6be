"""Graphs and queries as pictures: DOT, SVG, a web page, and cells of a notebook."""

from logic_lgg.formats.pictures.dot import dot
from logic_lgg.formats.pictures.figure import Contrast, DerivedInAnInput, Figure, Scene
from logic_lgg.formats.pictures.notebook import notebook_cell, notebook_table, notebook_text
from logic_lgg.formats.pictures.page import page
from logic_lgg.formats.pictures.svg import svg_file
from logic_lgg.formats.pictures.views import View, contrast_view, scene_view, text_view

__all__ = [
    "Contrast",
    "DerivedInAnInput",
    "Figure",
    "Scene",
    "View",
    "contrast_view",
    "dot",
    "notebook_cell",
    "notebook_table",
    "notebook_text",
    "page",
    "scene_view",
    "svg_file",
    "text_view",
]
