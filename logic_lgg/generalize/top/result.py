"""The result of `lgg --top`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from logic_lgg.context import Call
from logic_lgg.formats.labels import best_labels
from logic_lgg.formats.writing import Document
from logic_lgg.formats.writing.outline import outline
from logic_lgg.generalize.lgg import derived_triples, name_variables, sizes_text, with_columns
from logic_lgg.generalize.top.choice import Top
from logic_lgg.model import Description, Term, Triple, merged_prefixes
from logic_lgg.results import Result
from logic_lgg.results.pictured import backdrop_of
from logic_lgg.results.union import result_of

__all__ = ["top_result"]


def top_result(
    call: Call,
    saturated: Sequence[Description],
    stated: Sequence[Description],
    limit: int,
    labellings: Sequence[Triple] = (),
) -> Result:
    """Of aligned inputs, whose `stated` triples open their saturations.

    Labels come from the inputs, the ontology and `labellings`.
    """
    top = Top(saturated, [one.triples for one in stated], limit, call)
    description = replace(top.description, name="lgg", prefixes=merged_prefixes(saturated))
    if description.is_query:
        name_variables(description, top.origins, call.terms)
        description = with_columns(description, saturated, call.terms)
    shown = top.survey.with_classes(description)

    def text(document: Document, names: Sequence[str]) -> Iterator[str]:
        tally = None if description.is_query else top.survey.tally(shown, names)
        wanted = set[Term]().union(*shown, tally.terms() if tally else ())
        sources = (one.triples for one in (*stated, *call.knowledge.ontologies))
        labels = best_labels(chain(labellings, *sources), wanted, call.terms)
        return outline(shown, None, labels, document, head=description.head or (), ranked=True, tally=tally)

    sizes = [len(one.triples) for one in stated]
    same = len(set(stated[0].triples).intersection(*(one.triples for one in stated[1:])))
    status = (
        f"inputs {sizes_text(sizes)} {description.unit}{f' ({same:,} in all of them)' * bool(same)}, "
        f"top {len(description.triples):,}, "
        + ("the whole lgg" if top.least else "true of every input, but not known to be all that they share")
    )
    result = result_of(
        [description],
        call.terms,
        status=status,
        minimal=top.minimal,
        stats={"inputs": sizes, "least": top.least},
        inputs=saturated,
        origins=top.origins,
        input_derived=derived_triples(saturated, stated),
        text=text,
    )
    backdrop = backdrop_of(result)
    backdrop.top, backdrop.labellings = limit, labellings
    backdrop.implied = [triple for triple in shown if triple not in description.triples]
    return result
