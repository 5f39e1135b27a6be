"""One grounding of an edited `rules/homomorphism.lp` for one pattern and each part of a target.

Pruning asks that question once for each unknown and each triple.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from clingo import Control, Function, Number

from logic_lgg.engines.grounding import first_model, rows
from logic_lgg.model import Budget, Term, Triple

__all__ = ["OPTIONAL_TARGET", "Judge"]

OPTIONAL_TARGET = "#external target(S, P, O) : _optional(S, P, O)."


class Judge:
    def __init__(
        self,
        pattern: Sequence[Triple],
        whole: Collection[Triple],
        fixed: Mapping[Term, Term],
        control: Control,
    ) -> None:
        """The control holds each triple of `whole` as an external atom."""
        self._question = list(pattern), dict(fixed)
        self._control = control
        self._atoms = {triple: Function("target", list(map(Number, triple))) for triple in whole}
        self._present: set[Triple] = set()
        self._other_terms = set[Term]().union(*whole).difference(*pattern)

    def serves(self, pattern: Sequence[Triple], target: Sequence[Triple], fixed: Mapping[Term, Term]) -> bool:
        """The terms must be the same too, as the builtins were given for them."""
        return (
            (list(pattern), fixed) == self._question
            and self._atoms.keys() >= set(target)
            and not self._other_terms.difference(*target)
        )

    def find(self, target: Sequence[Triple], budget: Budget) -> dict[Term, Term] | None:
        budget.check()
        present = set(target)
        for triple in present ^ self._present:
            self._control.assign_external(self._atoms[triple], triple in present)
        self._present = present
        model = first_model(self._control, budget)
        return None if model is None else self._question[1] | dict(rows(model["maps"]))
