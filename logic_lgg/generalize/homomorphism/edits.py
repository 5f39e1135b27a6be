"""What the text of an edited `rules/homomorphism.lp` tells about its models.

The program alone says what a homomorphism is. But it may be asked about fewer candidates than all.
"""

from __future__ import annotations

import re
from functools import lru_cache

from logic_lgg.programs import Program, Rule
from logic_lgg.programs.datalog import Atom, Signature
from logic_lgg.programs.forms import Form

__all__ = ["only_chooses", "only_forbids"]

_MAPS, _CANDIDATE, _PATTERN, _TARGET = ("maps", 2), ("candidate", 2), ("pattern", 3), ("target", 3)
_AT_MOST_ONE = re.compile(r"(?:1\s*(?:<=\s*)?)?\{[^{};]*\}\s*(?:<?=\s*)?1\s*:-[^{}:]*")


@lru_cache(maxsize=8)
def only_chooses(program: Program) -> bool:
    """Whether candidate/2 only says what maps/2 is chosen from.

    Then a model for some of the candidates is one for all, and a model for all is one for those that it uses.
    """
    users = [
        rule
        for rule in program.statements
        if rule.defines & {_MAPS, _CANDIDATE, _PATTERN, _TARGET} or _CANDIDATE in rule.reads
    ]
    is_plain = all(rule.directive in (None, "#show", "#defined") for rule in program.statements)
    return is_plain and len(users) == 1 and _chooses_one(users[0])


def _chooses_one(rule: Rule) -> bool:
    if not _AT_MOST_ONE.fullmatch(rule.code) or len(rule.forms) != 2:
        return False
    body, element = rule.forms
    if len(element.heads) != 1 or element.heads[0].signature != _MAPS or not element.heads[0].is_general:
        return False
    chosen = element.heads[0].arguments
    read = [
        atom
        for atom in (*element.positive, *element.negative, *body.negative)
        if atom.signature == _CANDIDATE
    ]
    return (
        read == [Atom(_CANDIDATE[0], chosen)]
        and read[0] in element.positive
        and set(body.arguments()) == {chosen[0]}
    )


@lru_cache(maxsize=8)
def only_forbids(program: Program) -> bool:
    """Whether, moreover, each model is a homomorphism in the shipped sense.

    So it is if all-matched is there, and each rule that it rests on asks at least what the shipped one asks.
    """

    def rules_for(signature: Signature) -> list[tuple[Atom, Form]] | None:
        rules = [rule for rule in program.statements if signature in rule.defines]
        if not rules or any(rule.clauses is None for rule in rules):
            return None
        return [(form.heads[0], form) for rule in rules for form in rule.forms]

    def is_image(signature: Signature) -> bool:
        rules = rules_for(signature) if signature[1] == 2 else None
        return rules is not None and all(
            Atom(_MAPS[0], (x, y)) in form.positive or (x == y and Atom("is_constant", (x,)) in form.positive)
            for head, form in rules
            for x, y in [head.arguments]
        )

    def is_match(head: Atom, form: Form) -> bool:
        images = {atom.arguments for atom in form.positive if is_image(atom.signature)}
        targets = (atom.arguments for atom in form.positive if atom.signature == _TARGET)
        return any(images.issuperset(zip(head.arguments, target, strict=True)) for target in targets)

    def is_all_matched(rule: Rule) -> bool:
        if not rule.code.startswith(":-") or rule.features != ["a constraint"] or len(rule.forms) != 1:
            return False
        (form,) = rule.forms
        if form.comparisons or len(form.positive) != 1 or len(form.negative) != 1:
            return False
        (each,), (matched,) = form.positive, form.negative
        rules = rules_for(matched.signature)
        return (
            each == Atom(_PATTERN[0], matched.arguments)
            and each.signature == _PATTERN
            and each.is_general
            and rules is not None
            and all(is_match(*one) for one in rules)
        )

    return only_chooses(program) and any(map(is_all_matched, program.rules))
