"""Graphs that are saturated in a database, and brought into memory only as far as they must be."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.sql.connecting import memory_bytes
from logic_lgg.engines.sql.flat import KINDS, plain
from logic_lgg.engines.sql.tables import Part, Relation, column_names, size, source, union
from logic_lgg.errors import LimitError
from logic_lgg.model import Description, Term
from logic_lgg.model.memory import available_memory, size_text
from logic_lgg.results import Result
from logic_lgg.stores.database.covers import StoredChain, pairing_of
from logic_lgg.stores.database.reduction import reduced
from logic_lgg.stores.database.result import TIDY, EngineResult, StoredResult
from logic_lgg.stores.database.usage import DatabaseUsage
from logic_lgg.stores.database.workspace import Workspace
from logic_lgg.stores.inputs import Fetched, Inputs, saturation_status

if TYPE_CHECKING:
    from logic_lgg.stores.quotients.grouping import Grouping
    from logic_lgg.stores.quotients.kinds import Kind

__all__ = ["DatabaseInputs"]

_FOR_COVERS = ("background", "stand_ins", "cover_graph")
_LEGAL = f"NOT {KINDS['is_literal'].format('c0')} AND {KINDS['is_iri'].format('c1')}"
_STREAMING = "--prune none, which streams the cover (logic-lgg size tells how large it is)"
_TRIPLE_BYTES = 1500
"""What shrinking and pruning hold for each triple of an input, roughly."""


class DatabaseInputs(Inputs):
    def _apart(self, needs: Sequence[str] = ("background",)) -> Workspace:
        return Workspace(self._call, [[one] for one in self._sources], needs)

    def _saturations(self, workspace: Workspace) -> tuple[list[Relation], set[Term] | None]:
        """And the properties that they were restricted to, if they were."""
        graphs = list(map(workspace.saturated, range(len(self._sources))))
        if not any(self._choices) or not any(graphs):
            return graphs, None
        every = union(f"SELECT c1 FROM {source(graph)} t" for graph in graphs if graph)
        codes = [code for (code,) in workspace.database.rows(f"SELECT DISTINCT c1 FROM {every} u")]
        terms = workspace.decoder.terms([code for code in codes if code >= 0])
        relevant = self._relevant(terms.values(), workspace.inputs)
        only, _ = self._choices
        kept = ", ".join(str(c) for c in codes if (terms[c] in relevant if c >= 0 else not only)) or "NULL"
        parts = (
            [
                workspace.database.store(f"SELECT * FROM {part.source} t WHERE c1 IN ({kept})")
                for part in graph
            ]
            for graph in graphs
        )
        return [tuple(part for part in own if part.rows) for own in parts], relevant

    def fetched(self, *, reduce: bool = False) -> Fetched:
        library = self._call.knowledge.library
        with self._apart() as workspace:
            graphs, relevant = self._saturations(workspace)
            full = sum(map(size, graphs))
            prunes, reduce = reduce, reduce and full > TIDY
            if reduce and is_standard(library, "cover_graph") and is_standard(library, "stand_ins"):
                graphs = reduced(workspace.database, graphs)
            left = sum(map(size, graphs))
            _refuse_unless_it_fits(left, self._call, prunes=prunes)
            stated: list[Description] = []
            saturated = []
            for named, own, graph in zip(workspace.inputs, workspace.stated, graphs, strict=True):
                triples = workspace.decoder.rows(graph)
                if not reduce:
                    stated.append(named.with_triples(workspace.decoder.rows(own)))
                    kept = filter(set(triples).__contains__, stated[-1].triples)
                    triples = list(dict.fromkeys([*kept, *triples]))
                saturated.append(named.with_triples(triples))
        self._call.restart_clock()
        fetched = Fetched(saturated, stated, list(map(size, workspace.stated)), full - left)
        return fetched if relevant is None else self._keeping(relevant, fetched)

    def deliverable(self, result: Result) -> Result:
        return EngineResult.of(result, self._call.settings)

    def cover(self) -> Result:
        with self._apart(_FOR_COVERS) as workspace:
            saturated, _ = self._saturations(workspace)
            chain = StoredChain(workspace, saturated, list(map(workspace.legal, saturated)))
            return chain.result(list(map(size, workspace.stated)))

    def cover_size(self) -> int:
        with self._apart(_FOR_COVERS) as workspace:
            left, right = (workspace.legal(workspace.saturated(index)).relation for index in range(2))
            return pairing_of(workspace, left, right).count("cover")

    def saturation(self, *, inferred: bool = False, stats: bool = False) -> Result:
        with Workspace(self._call, [self._sources]) as workspace:
            stated, whole = workspace.stated[0], workspace.saturated(0)
            legal = _legal_part(workspace, whole)
            status = saturation_status(size(stated), size(whole), size(legal), "triples")
            new = _unstated(workspace, legal, stated) if inferred or stats else ()
            figures = DatabaseUsage(workspace, workspace.with_ontology(0), new).report(counts=stats)
            if inferred:
                legal, stated, status = new, (), f"{status}, inferred {size(new):,}"
            if size(legal) > TIDY:
                return StoredResult(workspace, {plain("triple"): legal}, status=status, stats=figures)
            graph = workspace.inputs[0].with_triples(workspace.decoder.rows(legal))
            derived = frozenset(graph.triples).difference(workspace.decoder.rows(stated))
        return self.deliverable(
            Result(graph, self._call.terms, status=status, stats=figures, derived=derived)
        )

    def grouping(self, kind: Kind, *, counts: bool) -> Grouping:
        from logic_lgg.stores.database.quotients import compiles, grouped_in_database

        if not compiles(self._call, kind):
            return super().grouping(kind, counts=counts)
        return grouped_in_database(self._call, self._sources, kind, counts=counts)


def _legal_part(workspace: Workspace, saturated: Relation) -> Relation:
    if not saturated:
        return ()
    legal = f"(SELECT * FROM {source(saturated)} t WHERE {_LEGAL})"
    ((rows,),) = workspace.database.rows(f"SELECT count(*) FROM {legal} l")
    return (Part(legal, rows),) if rows else ()


def _unstated(workspace: Workspace, saturated: Relation, stated: Relation) -> Relation:
    if not (saturated and stated):
        return saturated
    database, every = workspace.database, f"SELECT * FROM {source(saturated)} t"
    part = database.store(database.difference(every, source(stated), column_names(3)))
    return (part,) if part.rows else ()


def _refuse_unless_it_fits(triples: int, call: Call, *, prunes: bool) -> None:
    limit = memory_bytes(call.settings.memory_limit)
    available = min(filter(None, (limit, available_memory())), default=None)
    if available and triples * _TRIPLE_BYTES > available:
        bound = "--memory-limit is" if available == limit else "this process may have"
        ways = ["the inputs' summaries (logic-lgg summarize)"]
        ways += ["--rules simple"] * bool(call.knowledge.rules.rules)
        ways += [_STREAMING] * prunes
        raise LimitError(
            f"{'pruning' if prunes else 'comparing'} works in memory, "
            f"where the {triples:,} triples that matter in these saturations "
            f"need about {size_text(triples * _TRIPLE_BYTES)}, but "
            f"{bound} {size_text(available)}. Try {'; or '.join(ways)}"
        )
