"""Covers on a SQL engine, as `rules/cover_graph.lp` declares them: counted or streamed, not stored."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from logic_lgg.context import Call
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.sql.evaluation import Evaluation, Shaped
from logic_lgg.engines.sql.flat import KINDS, TERM, plain, width
from logic_lgg.engines.sql.interning import Interned, interned
from logic_lgg.engines.sql.store import InMemory
from logic_lgg.engines.sql.tables import Relation, places, size, source
from logic_lgg.errors import RuleError
from logic_lgg.generalize.cover import refuse_if_too_large
from logic_lgg.generalize.lgg import sizes_text
from logic_lgg.model import Description, Origins, Term, merged_prefixes, unknowns_of
from logic_lgg.results import Result
from logic_lgg.stores.database.result import TIDY, EngineResult, StoredResult
from logic_lgg.stores.database.workspace import Workspace

__all__ = ["StoredChain", "cover_of", "pairing_of"]


def cover_of(call: Call, legal_graphs: Sequence[Description], sizes: list[int]) -> Result:
    """Of saturated graphs that are in memory, to be streamed."""
    groups = [[InMemory(graph, call.terms)] for graph in legal_graphs]
    with Workspace(call, groups, ["cover_graph"], entailment=False) as workspace:
        chain = StoredChain(workspace, workspace.stated, [Interned(graph, {}) for graph in workspace.stated])
        return chain.result(sizes)


def pairing_of(workspace: Workspace, left: Relation, right: Relation) -> Evaluation:
    return Evaluation(
        workspace.store, workspace.programs["cover_graph"], {plain("left"): left, plain("right"): right}
    )


class StoredChain:
    """Covers the graphs in turn, smallest first. Every cover but the last is stored."""

    def __init__(
        self, workspace: Workspace, saturated: Sequence[Relation], legal: Sequence[Interned]
    ) -> None:
        self._workspace = workspace
        self._saturated = saturated
        self._legal = legal
        self._order = list(range(len(legal)))
        # An edited cover may tell left from right.
        if is_standard(workspace.call.knowledge.library, "cover_graph"):
            self._order.sort(key=lambda index: size(legal[index].relation))
        self._steps: list[Interned] = []
        self._largest = 0
        first, *middle, last = (legal[index].relation for index in self._order)
        for graph in middle:
            self._steps.append(interned(workspace.store, self._cover(first, graph)))
            first = self._steps[-1].relation
        self._last = self._cover(first, last)

    def _cover(self, left: Relation, right: Relation) -> Shaped:
        workspace, call = self._workspace, self._workspace.call
        pairing = pairing_of(workspace, left, right)
        triples = pairing.count("cover")
        self._largest = max(self._largest, triples)
        if triples > call.settings.max_triples:
            by_code = pairing.count_by("cover", 3, 1)
            terms = workspace.decoder.terms([code for code in by_code if code >= 0])
            sizes = Counter({term: by_code[code] for code, term in terms.items()})
            sizes[-1] = triples - sizes.total()
            named = Description((), prefixes=merged_prefixes(workspace.inputs))
            refuse_if_too_large(+sizes, named, named, call)
        cover = pairing.streamed("cover")
        if not is_standard(call.knowledge.library, "cover_graph") and not self._is_legal(cover):
            raise RuleError(
                "the cover has a literal subject or an unknown property, which RDF cannot write",
                file=str(call.knowledge.library.path("cover_graph")),
            )
        return cover

    def _is_legal(self, cover: Shaped) -> bool:
        for key, relation in cover.items():
            (subject, _), (verb, columns), _ = places(key)
            if verb != TERM:
                return False
            faults = [
                f"NOT {KINDS['is_iri'].format(*columns)}",
                *[KINDS["is_literal"].format("c0")] * (subject == TERM),
            ]
            select = f"SELECT 1 FROM {source(relation)} t WHERE {' OR '.join(faults)} LIMIT 1"
            if list(self._workspace.database.rows(select)):
                return False
        return True

    def result(self, sizes: list[int]) -> Result:
        """`sizes` are those of the inputs as they were read."""
        workspace, call = self._workspace, self._workspace.call
        triples = sum(map(size, self._last.values()))
        status = (
            f"inputs {sizes_text(sizes)} triples, {'largest cover' if len(sizes) > 2 else 'cover'} "
            f"{self._largest:,}, lgg {triples:,}, not pruned"
        )
        stats = {"inputs": sizes, "cover": self._largest, "shrunken_cover": self._largest}
        if triples > TIDY:
            return StoredResult(workspace, self._last, status=status, stats=stats)
        self._steps.append(interned(workspace.store, self._last))
        rows = workspace.decoder.rows
        lgg = Description(rows(self._steps[-1].relation), None, "lgg", merged_prefixes(workspace.inputs))
        if max(self._largest, *map(size, self._saturated)) > TIDY:
            return EngineResult.of(Result(lgg, call.terms, status=status, stats=stats), call.settings)
        inputs = [
            named.with_triples(rows(graph))
            for named, graph in zip(workspace.inputs, self._saturated, strict=True)
        ]
        derived = [
            set(full.triples).difference(rows(own))
            for full, own in zip(inputs, workspace.stated, strict=True)
        ]
        result = Result(
            lgg,
            call.terms,
            status=status,
            stats=stats,
            inputs=inputs,
            origins=self._origins(lgg),
            input_derived=derived,
        )
        return EngineResult.of(result, call.settings)

    def _parts(self, graph: Interned) -> dict[Term, tuple[Term, ...]]:
        """The arguments of the compound term behind each new blank node."""
        tables = (
            (self._workspace.decoder.rows((table,), width(shape) + 1))
            for shape, table in graph.names.items()
            if width(shape)
        )
        return {row[-1]: row[:-1] for table in tables for row in table}

    def _origins(self, lgg: Description) -> Origins:
        literals = {node: parts[0] for graph in self._legal for node, parts in self._parts(graph).items()}
        steps: list[Mapping[Term, tuple[Term, ...]]] = list(map(self._parts, self._steps))
        origins = {}
        for unknown in unknowns_of(lgg.triples):
            found = [unknown]
            for pairs in reversed(steps):
                parts = pairs.get(found[0], found[:1])
                found[:1] = parts[0], parts[-1]
            in_order = sorted(zip(self._order, found, strict=True))
            origins[unknown] = tuple(literals.get(term, term) for _, term in in_order)
        return origins
