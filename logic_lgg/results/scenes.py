"""A graph or a query with its inputs, made ready to draw."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from logic_lgg.formats.pictures import DerivedInAnInput, Figure, Scene, View, scene_view, text_view
from logic_lgg.formats.writing.outline import captions
from logic_lgg.model import Origins, OutOfBudget, is_literal
from logic_lgg.results.pictured import HINT, Backdrop, joined

__all__ = ["heading", "scene", "views"]

_MOST_TRACED = 12


@dataclass(frozen=True)
class _Values:
    """The unknowns that stand for a literal everywhere."""

    origins: Origins

    def __contains__(self, term: Any) -> bool:
        return term < 0 and term in self.origins and all(map(is_literal, self.origins[term]))


def scene(
    result: Figure,
    inputs: Sequence[Figure],
    names: Sequence[str],
    origins: Origins | None,
    status: str,
    backdrop: Backdrop,
) -> Scene:
    """`names` are those of the inputs. Without derived triples of its own, the result takes theirs."""
    origins = _affordable(origins, backdrop)
    if origins:
        result = replace(result, labels={**backdrop.labels_of_origins, **result.labels})
    name, notes = "lgg" if inputs else "result", {}
    if backdrop.compared:
        known = captions([(one, one, one) for one in backdrop.compared], result.labels, result.document)
        name, names = "result", [known.get(one) or result.caption(one) for one in backdrop.compared]
        notes = dict.fromkeys(result.document.leading, joined(names))
    name = f"top {backdrop.top:,}" if backdrop.top else name
    title = ""
    if names:
        title = f"What {joined(names)} have in common" if len(names) > 1 else f"A description of {names[0]}"
        title += f" (top {backdrop.top:,})" if backdrop.top else ""
    result = replace(
        result,
        derived=result.derived or DerivedInAnInput(inputs, origins),
        title=title,
        context=backdrop.implied,
        values=_Values(origins),
        notes=notes,
    )
    return Scene(result, inputs, names, origins, status.removesuffix(HINT), name)


def _affordable(origins: Origins | None, backdrop: Backdrop) -> Origins:
    """Those of compared resources take a search for each, and a picture can do without."""
    try:
        return origins if len(backdrop.compared) <= _MOST_TRACED and origins else {}
    except OutOfBudget:
        return {}


def views(scene: Scene, top: int | None, outline: Sequence[str]) -> list[View]:
    name = scene.name.capitalize() if top else f"Whole {scene.name}"
    as_text = [text_view(f"{name} as text", scene.status, outline)] if outline else []
    return [scene_view(name, scene), *as_text]


def heading(figure: Figure) -> str:
    return figure.title or ("Query" if figure.document.variables else "Summary" if figure.counts else "Graph")
