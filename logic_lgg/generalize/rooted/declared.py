"""`rules/common.lp` run by clingo, for `--declared` and for when a user has edited it."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.context import Call
from logic_lgg.engines.evaluation import evaluate
from logic_lgg.engines.fast_paths import is_standard
from logic_lgg.engines.grounding import Facts, Model, Namer, rows
from logic_lgg.errors import LimitError, RuleError
from logic_lgg.generalize.rooted.links import Reach, Rooted
from logic_lgg.model import Triple, is_iri, is_literal
from logic_lgg.programs.datalog import Signature

__all__ = ["declared_product", "declared_written", "is_declared"]

_NAME = "common"
_LARGEST_NUMBER = 2**31 - 1


def is_declared(call: Call) -> bool:
    return not is_standard(call.knowledge.library, _NAME)


def _model(graphs: Facts, other: Facts, shown: Sequence[Signature], reach: Reach, call: Call) -> Model:
    call.budget.check()
    facts = {**other, "incoming": [()] * reach.incoming, "any_property": [()] * reach.any_property}
    # pyDatalog has no arithmetic to count the steps with.
    program = call.knowledge.library.program(_NAME)
    return evaluate(program, graphs, shown, call.terms, "clingo", facts, budget=call.budget)


def declared_product(left: Rooted, right: Rooted, reach: Reach, call: Call) -> Rooted:
    facts = {
        "left_root": [(left.root,)],
        "right_root": [(right.root,)],
        "depth": [(min(reach.depth, _LARGEST_NUMBER),)],
    }
    graphs = {"left": left.triples, "right": right.triples}
    model = _model(graphs, facts, [("cover", 3), ("cover_root", 1)], reach, call)
    if (size := len(model["cover"])) > (limit := call.settings.max_triples):
        raise LimitError(f"the cover has {size:,} triples, and --max-triples is {limit:,}")
    namer = Namer(call.terms)
    roots, triples = namer.rows(model["cover_root"]), namer.rows(model["cover"])
    file = str(call.knowledge.library.path(_NAME))
    if len(roots) != 1 or roots[0][0] >= 0:
        raise RuleError("cover_root/1 must hold of exactly one pair", file=file)
    if any(is_literal(s) or not (is_iri(p) or p < 0) for s, p, _ in triples):
        raise RuleError("the cover has a literal as a subject or a property, which no store holds", file=file)
    return Rooted(triples, roots[0][0])


def declared_written(cover: Rooted, reach: Reach, call: Call) -> list[Triple]:
    model = _model({"final": cover.triples}, {"final_root": [(cover.root,)]}, [("written", 3)], reach, call)
    final = {",".join(map(str, triple)) for triple in cover.triples}
    if not final.issuperset(model["written"]):
        file = str(call.knowledge.library.path(_NAME))
        raise RuleError("written/3 may only choose among the triples of final/3", file=file)
    return rows(model["written"])
