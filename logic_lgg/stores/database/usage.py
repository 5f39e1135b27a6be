"""What each rule derived in a saturation that is in a database."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping

from logic_lgg.engines.sql.evaluation import Evaluation
from logic_lgg.engines.sql.flat import plain
from logic_lgg.engines.sql.tables import Relation, source, union
from logic_lgg.model import Term
from logic_lgg.programs.usage import RDF_TYPE, Probes
from logic_lgg.stores.database.workspace import Workspace
from logic_lgg.stores.usage import Conclusions, Usage

__all__ = ["DatabaseUsage"]


class DatabaseUsage(Usage):
    def __init__(self, workspace: Workspace, closure: Relation, inferred: Relation) -> None:
        super().__init__(workspace.call, workspace.inputs[0])
        self._workspace = workspace
        self._closure = closure
        self._inferred = inferred

    def _conclusions(self, probes: Probes) -> Mapping[str, Conclusions]:
        evaluation = Evaluation(self._workspace.store, probes.program, {plain("triple"): self._closure})
        found = [evaluation.relation(plain(predicate)) for predicate in probes.predicates.values()]
        counts: dict[int, int] = {}
        if self._inferred and any(found):
            selects = (f"SELECT {n} AS n, r.* FROM {source(some)} r" for n, some in enumerate(found) if some)
            joined = f"{union(selects)} a JOIN {source(self._inferred)} b USING (c0, c1, c2)"
            counts.update(self._workspace.database.rows(f"SELECT n, count(*) FROM {joined} GROUP BY n"))
        return {
            name: Conclusions(bool(found[n]), counts.get(n, 0)) for n, name in enumerate(probes.predicates)
        }

    def _uses(self) -> Iterator[Collection[tuple[Term, Term]]]:
        workspace = self._workspace
        if not self._closure:
            yield ()
            return
        rdf_type = workspace.store.codes([RDF_TYPE]).get(RDF_TYPE, 0)
        value = f"CASE WHEN c1 = {rdf_type} THEN c2 ELSE c1 END"
        select = f"SELECT DISTINCT c1 AS c0, {value} AS c1 FROM {source(self._closure)} t"
        yield workspace.decoder.rows((workspace.database.store(select),), 2)

    def _values(self, property: str, most: int) -> Iterable[Term]:
        workspace = self._workspace
        if not self._closure or (verb := workspace.store.codes([property]).get(property)) is None:
            return ()
        select = f"SELECT DISTINCT c2 AS c0 FROM {source(self._closure)} t WHERE c1 = {verb} ORDER BY c0"
        some = workspace.database.store(f"{select} LIMIT {most}")
        return [value for (value,) in workspace.decoder.rows((some,), 1)]
