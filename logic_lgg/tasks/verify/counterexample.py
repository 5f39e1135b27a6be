"""A counterexample for a person to read, and as files that can be replayed."""

from __future__ import annotations

import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from logic_lgg.errors import InputError
from logic_lgg.files.atomic import replacing
from logic_lgg.formats.reading import read
from logic_lgg.formats.writing import GRAPH_WRITERS, QUERY_WRITERS, Display, Document
from logic_lgg.model import Description, Term, Terms, merged_prefixes
from logic_lgg.model.settings import ReadOptions
from logic_lgg.tasks.verify.cases import Case, Item
from logic_lgg.tasks.verify.cases.vocabulary import NAMESPACE
from logic_lgg.tasks.verify.claims import Claim
from logic_lgg.tasks.verify.trial import Violation
from logic_lgg.tasks.verify.values import Expression, Value, spelled
from logic_lgg.tasks.verify.world import Workbench

__all__ = ["Counterexample", "described", "read_case", "saved"]

_SHOWN_TRIPLES = 12


@dataclass(frozen=True)
class Counterexample:
    reason: str
    """The constraint that it violates, or how the product failed."""
    lines: tuple[str, ...]
    """The inputs, and the values that the constraint speaks of."""
    files: Mapping[str, str]
    """The name and the text of a file for each input."""
    is_crash: bool
    """Whether the product raised an error on the case."""
    command: str | None = None
    """What replays it, once the files are written."""


def described(claim: Claim, case: Case, violation: Violation, bench: Workbench) -> Counterexample:
    terms = bench.terms
    own = {"ex": NAMESPACE}
    prefixes = merged_prefixes(
        Description((), prefixes=p) for p in (bench.world.rules.prefixes, claim.prefixes, own)
    )
    items: dict[Value, Item | None] = {Expression(name): item for name, item in case.items()}
    items.update(violation.items)
    _label(list(case.values()), [item for item in items.values() if item], terms)
    is_about_queries = any(item.head is not None for item in case.values())
    displays = {variables: Display(terms, prefixes, variables=variables) for variables in (False, True)}
    spell = displays[is_about_queries].term
    lines = [
        f"{spelled(value, spell)} "
        + (f"= {_text(item, displays[item.head is not None])}" if item else "does not exist")
        for value, item in items.items()
    ]
    lines += [f"{name} = {spelled(value, spell)}" for name, value in violation.variables.items()]
    files = {}
    for name, item in case.items():
        document = Document(replace(item.description, prefixes=prefixes), terms)
        extension, writer = (
            ("ttl", GRAPH_WRITERS["turtle"]) if item.head is None else ("rq", QUERY_WRITERS["sparql"])
        )
        files[f"{name}.{extension}"] = "".join(writer(document))
    reason = f"the product fails: {violation.failure}"
    if rule := violation.constraint:
        title = "a constraint" if ":" in rule.name else f"'{rule.name}'"
        reason = f"violates {title} ({Path(rule.file).name}:{rule.line})  {' '.join(rule.source.split())}"
    return Counterexample(reason, tuple(lines), files, rule is None)


def _label(inputs: Sequence[Item], items: Sequence[Item], terms: Terms) -> None:
    """The unknowns of the inputs are x1, x2 and so on, and those that the product made v1, v2."""
    labels: dict[Term, str] = {}
    for letter, group in (("x", inputs), ("v", items)):
        numbers = count(1)
        for item in group:
            for term in (*(item.head or ()), *(term for triple in item.triples for term in triple)):
                if term < 0 and term not in labels:
                    terms.relabel(term, labels.setdefault(term, f"{letter}{next(numbers)}"))


def _text(item: Item, display: Display) -> str:
    triples = [display.triple(triple) for triple in item.triples[:_SHOWN_TRIPLES]]
    if more := len(item.triples) - len(triples):
        triples.append(f"and {more:,} more")
    body = f"{{ {' . '.join(triples)} }}" if triples else "{}"
    if item.head is None:
        return body
    return f"SELECT {' '.join(map(display.term, item.head))} {body}" if item.head else f"ASK {body}"


def saved(
    found: Counterexample, claim: Claim, parent: str | os.PathLike[str], options: Sequence[str]
) -> Counterexample:
    """Write its files to a folder named after the claim. A folder that holds anything else is left alone."""
    contents = {name: text.encode() for name, text in found.files.items()}
    try:
        for attempt in count(1):
            folder = Path(parent, claim.name + f"-{attempt}" * (attempt > 1))
            if not os.path.lexists(folder):
                folder.mkdir(parents=True)
                for name, content in contents.items():
                    with replacing(folder / name) as stream:
                        stream.write(content)
            if folder.is_dir() and contents == {
                p.name: p.is_file() and p.read_bytes() for p in folder.iterdir()
            }:
                break
    except OSError as error:
        raise InputError(
            f"cannot write the counterexample: {error.strerror}", file=os.fspath(parent)
        ) from None
    words = ["logic-lgg", "verify", claim.argument, "--replay", os.fspath(folder), *options]
    return replace(found, command=shlex.join(words))


def read_case(claim: Claim, folder: str | os.PathLike[str], terms: Terms, options: ReadOptions) -> Case:
    """Each input is the file that bears its name, in any format. The ontology may be missing."""
    layout, where = claim.layout, os.fspath(folder)
    if not os.path.isdir(folder):
        raise InputError("no such folder; --replay takes the folder of a counterexample", file=where)
    case = {}
    for name, kind in {**layout.inputs, **({layout.ontology: "graph"} if layout.ontology else {})}.items():
        paths = sorted(Path(folder).glob(f"{name}.*"))
        if len(paths) > 1 or not (paths or name == layout.ontology):
            example = f"{name}.{'rq' if kind == 'query' else 'ttl'}"
            raise InputError(
                f"{claim.name} needs one file for its input {name}, such as {example}", file=where
            )
        description = read(paths[0], terms, options) if paths else Description(())
        if kind == ("graph" if description.is_query else "query"):
            raise InputError(f"{claim.name} needs a {kind} here", file=description.name)
        case[name] = Item.of(description.triples, description.head)
    are_queries = tuple(case[name].head is not None for name in layout.inputs)
    if (
        are_queries not in layout.variants
        or len({len(i.head) for i in case.values() if i.head is not None}) > 1
    ):
        raise InputError(
            "the inputs must be of one kind, and queries need as many answer variables", file=where
        )
    if not layout.admits(case):
        raise InputError(f"a graph does not describe each resource that {claim.name} declares", file=where)
    return case
