"""From saturated inputs to their pruned lgg."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from logic_lgg.context import Call
from logic_lgg.generalize.chain import Chain
from logic_lgg.generalize.prune import finish_pruning
from logic_lgg.generalize.stand_ins import with_stand_ins
from logic_lgg.generalize.whole import WholeChain
from logic_lgg.model import Description, Origins, Term, Terms, Triple, merged_prefixes, unknowns_of
from logic_lgg.model.unions import as_union, column_names, named_by_columns
from logic_lgg.results import Result
from logic_lgg.results.union import result_of

__all__ = [
    "derived_triples",
    "generalize",
    "legal_inputs",
    "name_variables",
    "sizes_text",
    "verdict",
    "with_columns",
]

_log = logging.getLogger(__name__)

_LISTED_SIZES = 4
_JOINED_NAMES = 3


def legal_inputs(saturated: Sequence[Description], call: Call) -> tuple[list[Description], dict[Term, Term]]:
    """What the cover is built from, and the literal behind each stand-in."""
    if saturated[0].is_query:
        return list(saturated), {}
    legal = [with_stand_ins(graph, call) for graph in saturated]
    return [graph for graph, _ in legal], {k: v for _, literals in legal for k, v in literals.items()}


def generalize(call: Call, saturated: Sequence[Description], stated: Sequence[Description] = ()) -> Result:
    """The lgg of aligned, saturated inputs. `stated` are the inputs as they were read, if at hand."""
    inputs, literals = legal_inputs(saturated, call)
    with call.budget.interruptible():
        chain = WholeChain(inputs, call)
        description = replace(chain.description, name="lgg", prefixes=merged_prefixes(saturated))
        minimal = False
        if call.settings.prune != "none":
            triples, minimal = finish_pruning(description, chain.is_lean, call)
            description = replace(description, triples=triples)
    origins = _Origins(chain, description, literals)
    if description.is_query:
        name_variables(description, origins, call.terms)
        description = with_columns(description, inputs, call.terms)
    sizes = [len(one.triples) for one in stated or saturated]
    shrunk = f" ({chain.built_size:,} after shrinking)" if chain.built_size < chain.cover_size else ""
    status = (
        f"inputs {sizes_text(sizes)} {description.unit}, "
        f"{'largest cover' if len(inputs) > 2 else 'cover'} {chain.cover_size:,}{shrunk}, "
        f"lgg {len(description.triples):,}, {verdict(minimal, call)}"
    )
    stats = {"inputs": sizes, "cover": chain.cover_size, "shrunken_cover": chain.built_size}
    return result_of(
        [description],
        call.terms,
        status=status,
        minimal=minimal,
        stats=stats,
        inputs=saturated,
        origins=origins,
        input_derived=derived_triples(saturated, stated),
        telling_first=True,
    )


def derived_triples(
    saturated: Sequence[Description], stated: Sequence[Description]
) -> list[frozenset[Triple]]:
    return [frozenset(full.triples[len(own.triples) :]) for full, own in zip(saturated, stated, strict=False)]


def sizes_text(sizes: Sequence[int]) -> str:
    if len(sizes) > _LISTED_SIZES:
        return f"{len(sizes):,} of {min(sizes):,} to {max(sizes):,}"
    return " + ".join(f"{size:,}" for size in sizes)


def verdict(minimal: bool, call: Call) -> str:
    """The end of a status line. Warns if pruning was cut short."""
    if call.settings.prune == "none":
        return "not pruned"
    if minimal:
        return "proved minimal" + " under simple entailment" * (call.settings.prune == "core")
    cause = "by Ctrl-C" if call.budget.interrupted else f"by --timeout {call.settings.timeout or 0:g}"
    _log.warning(f"pruning was cut short {cause}: the result is correct, but some of it may be redundant")
    return "not proved minimal"


class _Origins(Mapping[Term, tuple[Term, ...]]):
    """The chain's origins for the unknowns that pruning left, with literals in place of their stand-ins."""

    def __init__(self, chain: Chain, description: Description, literals: Mapping[Term, Term]) -> None:
        self._chain = chain
        self._description = description
        self._literals = literals

    def __getitem__(self, unknown: Term) -> tuple[Term, ...]:
        return tuple(self._literals.get(term, term) for term in self._chain[unknown])

    def __iter__(self) -> Iterator[Term]:
        return iter(unknowns_of(self._description.triples))

    def __len__(self) -> int:
        return sum(1 for _ in self)


def name_variables(query: Description, origins: Origins, terms: Terms) -> None:
    """A variable keeps the name that all inputs give it. Other answer variables join their names."""
    head = query.head or ()
    for variable in origins:
        names = list(dict.fromkeys(terms.label(term) if term < 0 else "" for term in origins[variable]))
        if len(names) == 1:
            terms.relabel(variable, names[0])
        elif variable in head:
            terms.relabel(variable, _joined(names, head.index(variable)))


def with_columns(query: Description, inputs: Sequence[Description], terms: Terms) -> Description:
    """Named after the inputs' columns, as a constant that VALUES put into a head has no name."""
    if not any(one.columns for one in inputs):
        return query
    given = zip(*(column_names(one, terms) for one in inputs), strict=True)
    columns = tuple(_joined(list(dict.fromkeys(names)), position) for position, names in enumerate(given))
    return as_union([named_by_columns(replace(query, columns=columns), terms)], columns)[0]


def _joined(names: Sequence[str], position: int) -> str:
    return "_".join(names) if all(names) and len(names) <= _JOINED_NAMES else f"answer{position + 1}"
