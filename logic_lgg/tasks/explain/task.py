"""The `explain` task."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from logic_lgg.context import Call
from logic_lgg.engines.clashes import blaming
from logic_lgg.engines.wrapping import wrapped
from logic_lgg.errors import InputError, LimitError
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, OutOfBudget, Triple, merged, merged_prefixes
from logic_lgg.model.progress import progress
from logic_lgg.tasks.explain.goal import read_goal, tell_of_strangers
from logic_lgg.tasks.explain.proof import Proof
from logic_lgg.tasks.explain.shortest import Proofs
from logic_lgg.tasks.explain.tracing import Tracer

if TYPE_CHECKING:
    from rdflib.term import Identifier

    from logic_lgg.formats.reading import Source

__all__ = ["explain"]


def explain(call: Call, triple: str | Sequence[Identifier], sources: Sequence[Source]) -> Proof:
    if not sources:
        raise InputError("explain needs at least one graph")
    call.stay_in_memory("explain", needs_grounder=True)
    graphs = [*(call.read_data([source]) for source in sources), *call.knowledge.ontologies]
    named = [*graphs, Description((), prefixes=call.knowledge.rules.prefixes)]
    wanted = read_goal(triple, named, call)
    goal = _fact(wanted)
    display = Display(call.terms, merged_prefixes(named))
    given: dict[str, str | None] = {
        _fact(stated): graph.name for graph in reversed(graphs) for stated in graph.triples
    }
    if goal in given:
        return Proof(goal, {}, given, display, minimal=True)
    with progress("saturating"), blaming(*graphs):
        tracer = Tracer(merged(graphs).triples, call)
    if not tracer.holds(goal):
        tell_of_strangers(wanted, graphs, display, call)
        return Proof(goal, {}, given, display, minimal=False)
    given.update(dict.fromkeys(tracer.builtins))
    call.restart_clock()
    proofs, minimal = Proofs(tracer, given, call.budget), True
    try:
        with progress("searching for the shortest proof"):
            proofs.search(goal)
    except OutOfBudget as error:
        if goal not in proofs.best:
            raise LimitError(f"the triple follows, but as to why there is {error}") from None
        minimal = False
    return Proof(goal, proofs.best, given, display, minimal=minimal)


def _fact(triple: Triple) -> str:
    return f"triple({','.join(map(wrapped, triple))})"
