"""Choosing among the candidates, as `rules/cluster.lp` declares it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from clingo import Control, Model

from logic_lgg.context import Call
from logic_lgg.engines.grounding import Facts, grounded, rows_of
from logic_lgg.errors import RuleError
from logic_lgg.model import Budget
from logic_lgg.model.progress import progress

__all__ = ["Choice", "choose"]

_LARGEST_TOTAL = 10_000_000
"""clingo's integers have 32 bits, and the program multiplies counts by percentages."""
_EFFORT = 5_000_000
"""Conflicts times facts. The search ends by this and not by the clock, so a log always gives the same."""
_PROVABLE_FACTS = 3_000
_GRACE_SECONDS = 5
_POLL_SECONDS = 0.1
_SWAP_ROUNDS = 2


class Choice(NamedTuple):
    groups: dict[int, list[int]]
    """The templates of each chosen candidate."""
    is_best: bool


def choose(keeps: Sequence[Mapping[int, int]], runs: Sequence[int], top: int, call: Call) -> Choice:
    """`keeps` has, for each candidate, the percentage that it keeps of each template."""
    by_template: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for candidate, own in enumerate(keeps):
        for template, percent in own.items():
            by_template[template].append((candidate, percent))
    # Templates that the candidates treat alike go together in any case.
    alike: dict[tuple[tuple[int, int], ...], list[int]] = defaultdict(list)
    for template in sorted(by_template):
        alike[tuple(by_template[template])].append(template)
    kinds = list(alike.values())
    scale = 1 + sum(runs) // _LARGEST_TOTAL
    weights = [-(-sum(runs[template] for template in kind) // scale) for kind in kinds]
    facts: Facts = {
        "at_most": [(min(top, len(keeps)),)],
        "runs": list(enumerate(weights)),
        "keeps": [(candidate, kind, percent) for kind, row in enumerate(alike) for candidate, percent in row],
    }
    library, size = call.knowledge.library, sum(map(len, alike))
    with progress("choosing the clusters"):
        source = library.program("cluster").asp(call.terms)
        control = grounded(
            source, facts, "--heuristic=Domain", f"--solve-limit={100 + _EFFORT // (size + 100)}"
        )
        worths = rows_of(control, "worth", 3)
        chosen, is_best = _solved(
            control, _good_choice(worths, weights, top), size <= _PROVABLE_FACTS, call.budget
        )
    if chosen is None or len(chosen) > top:
        cause = f"the program must have a model that chooses at most {top:,}, and none was found"
        raise RuleError(cause, file=str(library.path("cluster")))
    offers = [
        (worth, keeps[one].get(kinds[kind][0]), one, kind) for one, kind, worth in worths if one in chosen
    ]
    homes = {kind: one for _, _, one, kind in sorted(offer for offer in offers if offer[1] is not None)}
    groups: dict[int, list[int]] = defaultdict(list)
    for kind, candidate in sorted(homes.items()):
        groups[candidate] += kinds[kind]
    return Choice(groups, is_best)


def _solved(
    control: Control, hints: Iterable[int], is_small: bool, budget: Budget
) -> tuple[set[int] | None, bool]:
    """The best choice that was found, and whether it was proved best."""
    control.add("hints", [], "".join(f"#heuristic chosen({one}). [1, true]\n" for one in hints))
    control.ground([("hints", [])])
    literals = {
        atom.symbol.arguments[0].number: atom.literal
        for atom in control.symbolic_atoms.by_signature("chosen", 1)
    }
    found: list[tuple[list[int], set[int]]] = []

    def keep(model: Model) -> None:
        found.append((model.cost, {one for one, literal in literals.items() if model.is_true(literal)}))

    budget = budget.with_grace(_GRACE_SECONDS)
    # Improving on the hints gives a good choice soonest, and working up from the impossible a proof.
    for strategy in ("bb,lin", "usc,oll,disjoint,stratify")[: 1 + is_small]:
        control.configuration.solver.opt_strategy = strategy  # type: ignore[union-attr]
        with control.solve(on_model=keep, async_=True) as handle:
            while not handle.wait(_POLL_SECONDS):
                if budget.spent and found:
                    handle.cancel()
            is_best = handle.get().exhausted or (bool(found) and not found[-1][0])
        if is_best or budget.spent:
            break
    return min(found, key=lambda one: one[0])[1] if found else None, is_best


def _good_choice(worths: Iterable[tuple[int, int, int]], weights: Sequence[int], top: int) -> list[int]:
    """Where the search starts: take the candidates that add most, and then swap each if that pays."""
    offers: dict[int, dict[int, int]] = defaultdict(dict)
    for candidate, kind, worth in worths:
        offers[candidate][kind] = worth * weights[kind]

    def best_beside(others: Sequence[int]) -> list[int]:
        has = [0] * len(weights)
        for other in others:
            for kind, worth in offers[other].items():
                has[kind] = max(has[kind], worth)
        gains = {one: sum(w - has[k] for k, w in own.items() if w > has[k]) for one, own in offers.items()}
        return [max(gains, key=gains.__getitem__)] if any(gains.values()) else []

    if len(offers) <= top:
        return list(offers)
    chosen: list[int] = []
    while len(chosen) < top and (more := best_beside(chosen)):
        chosen += more
    for _ in range(_SWAP_ROUNDS * len(chosen)):
        chosen = chosen[1:] + best_beside(chosen[1:])
    return chosen
