"""Covers exactly as `rules/cover_graph.lp` and `rules/cover_query.lp` declare them, and their size."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from logic_lgg.context import Call
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.grounding import Namer
from logic_lgg.engines.sql.connecting import SQL_ENGINES
from logic_lgg.errors import LimitError, RuleError
from logic_lgg.formats.writing import Display
from logic_lgg.model import Description, Term, is_legal, merged_prefixes, unknowns_of
from logic_lgg.model.memory import available_memory, size_text
from logic_lgg.model.progress import progress

__all__ = [
    "Cover",
    "cover_program",
    "declared_cover",
    "refuse_if_beyond_memory",
    "refuse_if_too_large",
    "sizes_by_property",
    "smaller_cover_advice",
]

_NAMED_PROPERTIES = 3
_BYTES_PER_TRIPLE = 550


class Cover(NamedTuple):
    description: Description
    pairs: Mapping[Term, tuple[Term, ...]]
    """The left and the right term that each unknown stands for."""


def cover_program(description: Description) -> str:
    return "cover_query" if description.is_query else "cover_graph"


def sizes_by_property(left: Description, right: Description) -> Counter[Term]:
    """How many triples of the standard cover each property of the left side gives rise to."""
    lefts, rights = (Counter(triple[1] for triple in side.triples) for side in (left, right))
    if left.is_query:
        return Counter({p: count * len(right.triples) for p, count in lefts.items()})
    return Counter({p: count * rights[p] for p, count in lefts.items() if p in rights})


def refuse_if_too_large(sizes: Counter[Term], left: Description, right: Description, call: Call) -> None:
    total, limit = sizes.total(), call.settings.max_triples
    if total <= limit:
        return
    display = Display(call.terms, merged_prefixes([left, right]))
    causes = ", ".join(
        f"{display.term(p) if p >= 0 else 'variable properties'} ({size:,})"
        for p, size in sizes.most_common(_NAMED_PROPERTIES)
    )
    unpruned = call.settings.prune == "none"
    raise LimitError(
        f"the cover would have {total:,} triples{'' if unpruned else ' even after shrinking the inputs'}, "
        f"and --max-triples is {limit:,}. Most come from {causes}. Try "
        + ("--prune core, which shrinks the inputs first; " if unpruned else "")
        + ("a longer --timeout; " if call.budget.spent else "")
        + ("--rules simple; " if call.knowledge.rules.rules else "")
        + ("" if left.is_query else "the lgg of the inputs' summaries (logic-lgg summarize); ")
        + "lgg --top 25; or a higher --max-triples"
    )


def smaller_cover_advice(left: Description, call: Call) -> str:
    """Only the options that were not given, and that can help with such an input."""
    missing = ["--prune none"] * (call.settings.prune != "none")
    missing += ["--engine duckdb"] * (call.settings.engine not in SQL_ENGINES)
    if missing and not left.is_query:
        return f"With {' '.join(missing)}, lgg streams it"
    ways = ["--prune core, which shrinks the inputs first"] * (call.settings.prune == "none")
    ways += ["--rules simple"] * bool(call.knowledge.rules.rules)
    return f"Try {'; or '.join([*ways, 'smaller inputs'])}"


def refuse_if_beyond_memory(size: int, advice: str) -> None:
    """Better a message now than a process that the system kills later."""
    needed, available = size * _BYTES_PER_TRIPLE, available_memory()
    if available and needed > available:
        raise LimitError(
            f"a cover of {size:,} triples needs about {size_text(needed)} of memory, and this process may "
            f"have {size_text(available)}. {advice}"
        )


def declared_cover(left: Description, right: Description, call: Call) -> Cover:
    """Ground the program. Graphs must be legal."""
    name = cover_program(left)
    library = call.knowledge.library
    file = str(library.path(name))
    graphs = {"left": left.triples, "right": right.triples}
    heads = {
        "left_answer": list(enumerate(left.head or ())),
        "right_answer": list(enumerate(right.head or ())),
    }
    shown = [("cover", 3), ("cover_answer", 2)] if left.is_query else [("cover", 3)]
    namer = Namer(call.terms)
    with progress("building the cover"):
        model = evaluate(library.program(name), graphs, shown, call.terms, call.knowledge.engine, heads)
        triples = namer.rows(model["cover"])
    head = None
    if left.head is not None:
        answers = namer.rows(model["cover_answer"])
        if [position for position, _ in answers] != list(range(len(left.head))):
            raise RuleError("cover_answer/2 must give one term for each position of the head", file=file)
        # Copies of the program that lack the rule fixed-head make a pair of a constant and itself.
        head = tuple(
            x if x >= 0 and namer.parts.get(term) == (x, x) else term
            for x, (_, term) in zip(left.head, answers, strict=True)
        )
    elif not is_standard(library, name) and not all(map(is_legal, triples)):
        raise RuleError(
            "the cover has a literal subject or an unknown property, which RDF cannot write", file=file
        )
    # An edited program may keep a side's own unknown, or name a new one by something else than a pair.
    parts = ((unknown, namer.parts.get(unknown, ())) for unknown in unknowns_of(triples))
    pairs = {unknown: halves if len(halves) == 2 else (unknown, unknown) for unknown, halves in parts}
    return Cover(Description(triples, head), pairs)
