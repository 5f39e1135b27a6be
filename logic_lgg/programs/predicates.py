"""Which predicates a program may read, and which files share a helper predicate."""

from __future__ import annotations

import logging
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import count

from logic_lgg.errors import suggestion
from logic_lgg.programs.datalog import BUILTINS, TRIPLE, Signature, written
from logic_lgg.programs.rewriting import renamed
from logic_lgg.programs.rule import Rule
from logic_lgg.programs.rulefile import RuleFile

__all__ = ["check_defined", "check_used", "kept_apart"]

_SIGNATURE = re.compile(r"#(?:show|defined)\s*(-?)\s*([\w']+)\s*/\s*(\d+)\s*\.")
_OTHER_ORDER = re.compile(r"great|more|larger|_[gl]te?$|_[gl]eq?$|(less|or)_?eq|at_(least|most)")


def check_defined(statements: Sequence[Rule], given: Collection[Signature]) -> None:
    known = {*given, *BUILTINS}
    named = {}
    for rule in statements:
        known |= rule.defines
        if redefined := sorted(rule.defines & BUILTINS):
            raise rule.error(f"{_text(redefined[0])} is built in, so no rule can define it")
        if match := _SIGNATURE.fullmatch(rule.code):
            named[rule] = match[1] + match[2], int(match[3])
            if rule.directive == "#defined":
                known.add(named[rule])
    for rule in statements:
        for signature in sorted(({named[rule]} if rule in named else rule.reads) - known):
            namesakes = [_text(other) for other in known if written(other[0]) == signature[0]]
            advice = suggestion(_text(signature), namesakes or map(_text, known))
            if signature[0].startswith("value_") and _OTHER_ORDER.search(signature[0]):
                advice = (
                    "; A > B is written  value_less(B, A),  and A <= B takes a second rule with value_equal"
                )
            raise rule.error(f"nothing defines {_text(signature)}{advice}")


def check_used(rules: Sequence[Rule]) -> None:
    """In a rule set, a conclusion that is no triple and that nothing reads has no effect."""
    read = {TRIPLE}.union(*(rule.reads for rule in rules))
    for rule in rules:
        for signature in sorted(rule.defines - read):
            read.add(signature)
            cause = f"{rule.title} derives {_text(signature)}, which nothing reads"
            if SequenceMatcher(None, signature[0], TRIPLE[0]).ratio() > 0.8:
                raise rule.error(f"{cause}; did you mean '{_text(TRIPLE)}'?")
            logging.getLogger(__name__).warning("%s", rule.error(f"{cause}; only triple/3 has an effect"))


def kept_apart(files: Mapping[RuleFile, Sequence[Rule]]) -> list[Rule]:
    """The statements of all files, with a new name for each helper that would collide.

    A helper belongs to the file that both defines and reads it, and to the files that include that one. A
    file that only defines or only reads a helper is written to go with another, and shares it. Names that
    start with two underscores are left to the predicates that we add.
    """
    users: dict[Signature, dict[RuleFile, list[Rule]]] = defaultdict(lambda: defaultdict(list))
    for file, rules in files.items():
        for rule in rules:
            for signature in (rule.defines | rule.reads) - BUILTINS - {TRIPLE}:
                users[signature][file].append(rule)
    taken = {name for name, _ in users}
    names: dict[RuleFile, dict[Signature, str]] = defaultdict(dict)
    for signature, uses in sorted(users.items()):
        families = _families(uses)
        owners = [family for family in families if _is_whole(signature, (r for f in family for r in uses[f]))]
        if len(owners) > 1 and (guests := [family for family in families if family not in owners]):
            raise uses[guests[0][0]][0].error(
                f"both {owners[0][0].name} and {owners[1][0].name} have a helper {_text(signature)}; "
                "#include the one that is meant"
            )
        is_ours = signature[0].startswith("__")
        stem = signature[0].lstrip("_") if is_ours else signature[0]
        for family in [list(uses)] * is_ours + owners[1:]:
            fresh = next(name for number in count(2) if (name := f"{stem}_{number}") not in taken)
            taken.add(fresh)
            for file in family:
                names[file][signature] = fresh
    return [renamed(rule, names[file]) for file, rules in files.items() for rule in rules]


def _families(files: Collection[RuleFile]) -> list[list[RuleFile]]:
    """The groups of files that includes connect."""
    families: list[list[RuleFile]] = []
    for file in files:  # included files come first
        included = set(file.with_includes())
        related = [family for family in families if not included.isdisjoint(family)]
        families = [family for family in families if family not in related]
        families.append([*(member for family in related for member in family), file])
    return families


def _is_whole(signature: Signature, uses: Iterable[Rule]) -> bool:
    rules = list(uses)
    is_read = any(signature in rule.reads - rule.defines for rule in rules)
    return is_read and any(signature in rule.defines for rule in rules)


def _text(signature: Signature) -> str:
    return f"{written(signature[0])}/{signature[1]}"
