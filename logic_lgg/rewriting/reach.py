"""Where the values of a union's variable come from, which tells what they can be."""

from __future__ import annotations

from dataclasses import dataclass, field

from logic_lgg.model import Term, is_iri, is_literal
from logic_lgg.rewriting.paths import Path
from logic_lgg.rewriting.steps import Slot
from logic_lgg.rewriting.unions import Option, Pattern, Union

__all__ = ["Reach", "reach_of"]


@dataclass
class Reach:
    constants: set[Term] = field(default_factory=set)
    places: set[str] = field(default_factory=set)
    """In the data: "subject", "property", "value" (of a property other than rdf:type) or "other"."""

    @property
    def is_never_literal(self) -> bool:
        return self.places <= {"subject", "property"} and not any(map(is_literal, self.constants))

    @property
    def is_always_iri(self) -> bool:
        return self.places <= {"property"} and all(map(is_iri, self.constants))

    @property
    def is_of_individuals(self) -> bool:
        """Whether the data never gives it a term that it uses as a class or a property."""
        return self.places <= {"subject", "value"}


def reach_of(union: Union, variable: str, rdf_type: Term | None) -> Reach:
    reach = Reach()

    def visit(union: Union, variable: Slot) -> None:
        place = union.variables.index(str(variable))
        for option in union.options:
            trace(option, option.head[place])

    def trace(option: Option, slot: Slot) -> None:
        if isinstance(slot, int):
            reach.constants.add(slot)
        elif slot in option.columns:
            column = option.columns.index(slot)
            reach.constants.update(row[column] for row in option.rows)
        else:
            # One part that binds it is enough, as the others can only rule values out.
            for part in option.parts:
                if isinstance(part, Union) and slot in part.variables:
                    return visit(part, slot)
                if isinstance(part, Pattern) and slot in part:
                    return reach.places.add(_place(part, slot, option, rdf_type))
            reach.places.add("other")

    visit(union, variable)
    return reach


def _place(pattern: Pattern, slot: Slot, option: Option, rdf_type: Term | None) -> str:
    subject, verb, _ = pattern
    if isinstance(verb, Path):
        return "subject" if slot == subject and _is_forward(verb) else "other"
    if slot in (subject, verb):
        return "property" if slot == verb else "subject"
    is_fixed = isinstance(verb, int) or verb in option.columns
    return "value" if is_fixed and verb != rdf_type else "other"


def _is_forward(path: Path | Term) -> bool:
    return isinstance(path, int) or (path.operator != "^" and all(map(_is_forward, path.parts)))
