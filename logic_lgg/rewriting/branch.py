"""One conjunctive query: what other patterns imply is dropped, and each pattern left becomes a union."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.generalize.prune import prune
from logic_lgg.model import Budget, Description, Term, Triple, unknowns_of
from logic_lgg.rewriting.reach import Reach, reach_of
from logic_lgg.rewriting.steps import Atom, slot_of
from logic_lgg.rewriting.tables import Table
from logic_lgg.rewriting.theory import Theory
from logic_lgg.rewriting.unions import Limit, Unfolder, Union

__all__ = ["Branch", "Filter"]

Filter = tuple[Term, str, Term]
"""A variable, one of the operators `<`, `<=`, `>` and `>=`, and a constant."""

_PRUNING_SECONDS = 5.0


class Branch:
    """Its answer variables are replaced by `columns`, which all branches of a query share."""

    def __init__(
        self,
        stated: Description,
        table: Table,
        filters: Sequence[Filter],
        columns: Sequence[Term],
        theory: Theory,
        call: Call,
    ) -> None:
        self._theory = theory
        self._unfolder = Unfolder(theory, call)

        present = set(unknowns_of(stated.triples))
        pairs = list(zip(stated.head or (), columns, strict=True))
        renaming = {term: column for term, column in reversed(pairs) if term in present}
        stated = stated.renamed(renaming)
        self.head = [term if term >= 0 else renaming.get(term) for term, _ in pairs]
        """The value of each column: a constant, a column, or None for unbound."""
        self.tests: list[Atom] = [(op, (slot_of(renaming.get(v, v)), value)) for v, op, value in filters]
        self.table = table._replace(variables=[renaming.get(v, v) for v in table.variables])
        filtered = (renaming.get(v, v) for v, _, _ in filters)
        self.wanted = tuple(dict.fromkeys([*renaming.values(), *filtered, *self.table.variables]))
        self.triples = _pruned(replace(stated, head=self.wanted), call)

        # An answer must be legal wherever the query put it, even in a pattern that has gone.
        subjects, properties = (
            {t[place] for t in stated.triples} & set(renaming.values()) for place in (0, 1)
        )
        self.unions = self._unions(
            {term: Limit(term in subjects, term in properties) for term in self.wanted}
        )
        for term in renaming.values():
            if term in properties and not any(reach.is_always_iri for reach in self._reaches(term)):
                self.tests.append(("is_iri", (slot_of(term),)))
            elif term in subjects and not any(reach.is_never_literal for reach in self._reaches(term)):
                self.tests.append(("not is_literal", (slot_of(term),)))

    def may_be_blank(self, value: Term | None) -> bool:
        """Whether a value of `head` can be a blank node of the ontology."""
        if value is None or value >= 0:
            return False
        return all(min(reach.constants, default=0) < 0 for reach in self._reaches(value))

    def _reaches(self, term: Term) -> list[Reach]:
        variable, rdf_type = str(slot_of(term)), self._theory.schema.rdf_type
        return [reach_of(union, variable, rdf_type) for union in self.unions if variable in union.variables]

    def _unions(self, legal: Mapping[Term, Limit]) -> list[Union]:
        """A variable property or class matches much of the ontology, so other patterns limit it first."""
        uses = Counter([*self.wanted, *(term for triple in self.triples for term in set(triple))])
        rdf_type, vocabulary = self._theory.schema.rdf_type, self._theory.vocabulary
        narrow = dict(legal)
        unions = {}

        def openness(triple: Triple) -> tuple[bool, bool, int]:
            s, p, o = triple
            unlimited = sum(term < 0 and narrow.get(term, Limit()).allowed is None for term in (s, o))
            return p < 0, p == rdf_type and o < 0, unlimited

        waiting = sorted(self.triples, key=openness)
        while waiting:
            if vocabulary and waiting[0][1] < 0:
                waiting.sort(key=openness)
            s, p, o = waiting.pop(0)
            variables = {term: str(slot_of(term)) for term in unknowns_of([(s, p, o)]) if uses[term] > 1}
            loose = (s, p, o) if p < 0 else (s,) if p == rdf_type and o < 0 else ()
            limits = {
                name: (narrow if v in loose else legal).get(v, Limit()) for v, name in variables.items()
            }
            atom = "triple", (slot_of(s), slot_of(p), slot_of(o))
            union = unions[s, p, o] = self._unfolder.union(atom, list(variables.values()), limits)
            for term, name in variables.items() if vocabulary else ():
                is_open = narrow.get(term, Limit()).allowed is None
                if is_open and (reach := reach_of(union, name, rdf_type)).is_of_individuals:
                    narrow[term] = Limit(allowed=vocabulary & reach.constants)
        return [unions[triple] for triple in self.triples]


def _pruned(query: Description, call: Call) -> list[Triple]:
    call = copy(call)
    call.settings = replace(call.settings, prune="full" if call.knowledge.rules.preserved else "core")
    call.budget = Budget(_PRUNING_SECONDS)
    kept = set(prune(query, call).triples)
    return [triple for triple in query.triples if triple in kept]
