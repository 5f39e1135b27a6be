"""The equivalences that a summary can be built on: the shipped ones, and a user's files."""

from __future__ import annotations

import os
from dataclasses import dataclass

from logic_lgg.engines.fast_paths import FINGERPRINTS, fingerprint, is_standard, note_cost
from logic_lgg.errors import InputError, RuleError, suggestion
from logic_lgg.files.opening import display_name
from logic_lgg.model.spelling import RDF, RDFS
from logic_lgg.programs import Program, RuleLibrary
from logic_lgg.programs.termination import endless_rule

__all__ = ["KEY", "LINK", "SCHEMA", "STEP", "TYPE", "Kind", "Standard", "load_kind"]

TYPE = f"<{RDF}type>"
SCHEMA = tuple(f"<{RDFS}{name}>" for name in ("subPropertyOf", "subClassOf", "domain", "range"))

KEY, LINK, STEP = ("key", 2), ("link", 2), ("step", 3)

_FOLDER = "summaries"
_NODES = f"{_FOLDER}/parts/nodes"
_GIVEN = ("triple(term, term, term)", "data_triple(term, term, term)", "data_node(term)")


@dataclass(frozen=True)
class Standard:
    """A shipped equivalence, as the fast paths know it."""

    base: str
    """One of weak, strong, fw, bw and fb."""
    typed: bool

    @property
    def forward(self) -> bool:
        return self.base in ("fw", "fb")

    @property
    def backward(self) -> bool:
        return self.base in ("bw", "fb")

    @property
    def has_cliques(self) -> bool:
        return self.base in ("weak", "strong")


@dataclass(frozen=True)
class Kind:
    name: str
    file: str
    nodes: Program
    """Finds the data nodes and the data triples."""
    equivalence: Program
    """Gives them keys, links and steps."""
    depth: int | None
    standard: Standard | None
    """None unless both programs are as shipped, so that a fast path may stand in for them."""


def load_kind(library: RuleLibrary, kind: str | os.PathLike[str], depth: int | None = None) -> Kind:
    """By name or from a file. A name wins over a file of that name in the current folder."""
    known = library.names(_FOLDER)
    if isinstance(kind, str) and kind in known:
        name, path = kind, os.fspath(library.path(f"{_FOLDER}/{kind}"))
    else:
        name, path = display_name(kind), os.fspath(kind)
        if isinstance(kind, str) and not {".", "/", os.sep} & set(kind) and not os.path.exists(kind):
            advice = suggestion(kind.lower(), known) or f"; use a file, or one of {', '.join(known)}"
            raise InputError(f"unknown kind of summary '{kind}'{advice}")
    equivalence, nodes = library.file(path, _GIVEN), library.program(_NODES)
    _check(equivalence, display_name(path))
    if depth is not None:
        if isinstance(depth, bool) or not isinstance(depth, int) or depth < 0:
            raise InputError(f"--depth is a whole number, 0 or more, not {depth!r}")
        if STEP not in equivalence.defines:
            raise InputError(f"--depth bounds a bisimulation, such as fw, but '{name}' is none")
    return Kind(name, display_name(path), nodes, equivalence, depth, _standard(library, equivalence, name))


def _check(program: Program, file: str) -> None:
    if not program.defines & {KEY, LINK, STEP}:
        raise RuleError(
            "an equivalence must define key/2, link/2 or step/3, and this defines none", file=file
        )
    for rule in program.rules:
        for predicate, arity in sorted(rule.defines):
            if any(given.startswith(f"{predicate}(") and given.count("term") == arity for given in _GIVEN):
                raise rule.error(f"{predicate}/{arity} is given to an equivalence, which cannot add to it")
            for meant in (KEY, LINK, STEP):
                if meant[0] == predicate and (predicate, arity) not in program.reads | {meant}:
                    raise rule.error(f"{predicate} takes {meant[1]} arguments, not {arity}")
    if endless := endless_rule(program.rules, frozenset()):
        raise endless.error(
            f"{endless.title} could invent terms for ever; a count needs a bound, such as N < 10"
        )


def _standard(library: RuleLibrary, equivalence: Program, asked_for: str) -> Standard | None:
    if not is_standard(library, _NODES):
        return None
    for name, served in FINGERPRINTS.items():
        folder, _, kind = name.rpartition("/")
        if folder == _FOLDER and fingerprint(equivalence, _FOLDER) in served:
            return Standard(kind.removeprefix("typed-"), kind.startswith("typed-"))
    if f"{_FOLDER}/{asked_for}" in FINGERPRINTS:
        note_cost(library, f"{_FOLDER}/{asked_for}")
    return None
