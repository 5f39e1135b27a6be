"""A user's program: what it may read, and which part of it declares the groups."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from logic_lgg.engines.wrapping import WRAPPER
from logic_lgg.errors import InputError, RuleError
from logic_lgg.files.opening import display_name
from logic_lgg.programs import Program, Rule, RuleLibrary
from logic_lgg.programs.datalog import Signature
from logic_lgg.programs.kinds import declared
from logic_lgg.programs.scanning import STRING

__all__ = ["GROUP", "OF_ALL", "OF_GROUPS", "Question"]

_OF_INPUTS = (
    "input(number, term)",
    "stated(number, term, term, term)",
    "saturated(number, term, term, term)",
    "head(number, number, term)",
)
_OF_ALL = ("lgg(term, term, term)", "lgg_head(number, term)", "stands_for(term, number, term)", "no_lgg")
_OF_GROUPS = (
    "lgg(any, term, term, term)",
    "lgg_head(any, number, term)",
    "stands_for(any, term, number, term)",
    "no_lgg(any)",
)
_SHOWN_SIGNATURE = re.compile(r"#show\s*([\w']+)\s*/\s*(\d+)\s*\.")


def _signatures(atoms: Iterable[str]) -> frozenset[Signature]:
    return frozenset(declared(atoms).keys() - declared(()).keys())


GROUP = ("group", 2)
OF_ALL = _signatures(_OF_ALL)
OF_GROUPS = _signatures(_OF_GROUPS)
_GIVEN = _signatures(_OF_INPUTS) | OF_ALL | OF_GROUPS


@dataclass(frozen=True)
class Question:
    file: str
    program: Program
    needs: frozenset[Signature]
    """The predicates that it reads or shows. Nothing else is worked out."""
    shows: str
    """Directives to add, so that it shows what it asks for and no more."""

    @classmethod
    def load(cls, path: str | os.PathLike[str], library: RuleLibrary) -> Question:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"ask needs the path of a program first, not a {type(path).__name__}")
        file = display_name(path)
        program = library.file(path, given=(*_OF_INPUTS, *_OF_ALL, *_OF_GROUPS))
        for rule in program.statements:
            _check(rule, program)
        needs = frozenset().union(*map(_needs, program.statements))
        shows = "#show.\n"
        if not program.shown:
            if not program.defines:
                raise RuleError("the program asks nothing: write a rule, or  #show lgg/3.", file=file)
            logging.getLogger(__name__).info("%s: has no #show, so all that it defines is shown", file)
            shows += "".join(f"#show {name}/{arity}.\n" for name, arity in sorted(program.defines))
        return cls(file, program, needs, shows)

    def declaration_of_groups(self) -> Question:
        """The statements that do not rest on any group's lgg, showing group/2."""
        late = set(OF_GROUPS)
        early = [rule for rule in self.program.statements if rule.directive != "#show"]
        while moved := [rule for rule in early if rule.reads & late or rule.defines & late]:
            for rule in moved:
                if GROUP in rule.defines:
                    raise rule.error(f"{rule.title} makes group/2 depend on the lgg of a group")
                late |= rule.defines
                early.remove(rule)
        program = replace(self.program, statements=tuple(early))
        return replace(self, program=program, shows="#show group/2.\n")

    def reads_any(self, signatures: Collection[Signature]) -> bool:
        return not self.needs.isdisjoint(signatures)


def _needs(rule: Rule) -> frozenset[Signature]:
    shown = _SHOWN_SIGNATURE.fullmatch(rule.code)
    return frozenset({(shown[1], int(shown[2]))}) if shown else rule.reads


def _check(rule: Rule, program: Program) -> None:
    for name, arity in sorted(rule.defines & _GIVEN):
        raise rule.error(f"{name}/{arity} is given, so no rule can define it; choose another name")
    if GROUP not in program.defines:
        for name, arity in sorted(_needs(rule) & OF_GROUPS):
            raise rule.error(f"{name}/{arity} is about groups, but no rule defines group(Group, Input)")
    if rule.directive == "#program" and not re.fullmatch(r"#program\s+base\s*\.", rule.code):
        raise rule.error("only the base part of a program is run")
    if WRAPPER in re.findall(r"[\w']+", STRING.sub("", rule.code)):
        raise rule.error(f"the name {WRAPPER} is reserved")
