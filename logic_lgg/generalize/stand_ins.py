"""A saturated graph as legal RDF, as `rules/stand_ins.lp` declares it."""

from __future__ import annotations

from logic_lgg.context import Call
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.grounding import Namer
from logic_lgg.model import Description, Term, is_iri, is_literal

__all__ = ["declared_stand_ins", "with_stand_ins"]


def with_stand_ins(graph: Description, call: Call) -> tuple[Description, dict[Term, Term]]:
    """The legal graph, and the literal behind each stand-in."""
    if not is_standard(call.knowledge.library, "stand_ins"):
        return declared_stand_ins(graph, call)
    triples = [triple for triple in graph.triples if is_iri(triple[1])]
    stand_in = {s: call.terms.unknown() for s in dict.fromkeys(s for s, _, _ in triples if is_literal(s))}
    if stand_in:
        triples = [(stand_in.get(s, s), p, o) for s, p, o in triples]
        triples += [(s, p, stand_in[o]) for s, p, o in triples if o in stand_in]
    return graph.with_triples(triples), {unknown: literal for literal, unknown in stand_in.items()}


def declared_stand_ins(graph: Description, call: Call) -> tuple[Description, dict[Term, Term]]:
    program = call.knowledge.library.program("stand_ins")
    model = evaluate(program, {"saturated": graph.triples}, [("legal", 3)], call.terms, call.knowledge.engine)
    namer = Namer(call.terms)
    legal = graph.with_triples(namer.rows(model["legal"]))
    return legal, {unknown: parts[0] for unknown, parts in namer.parts.items() if parts}
