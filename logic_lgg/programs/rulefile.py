"""Reads one rule file: its statements, its prefixes and the files that it includes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from clingo.ast import AST

from logic_lgg.errors import RuleError
from logic_lgg.model.spelling import CORE_PREFIXES
from logic_lgg.model.values import shorthand
from logic_lgg.programs.arithmetic import check_arithmetic
from logic_lgg.programs.comparisons import own_names
from logic_lgg.programs.rewriting import definitions, substituted
from logic_lgg.programs.rule import Rule
from logic_lgg.programs.scanning import PREFIX_ADVICE, STRING, Statement, is_compared, scan
from logic_lgg.programs.strings import PREFIX_NAME, absolute_iri, constant_of, quoted, unquoted
from logic_lgg.programs.syntax import checked_by_clingo

__all__ = ["RuleFile", "parse_rules"]

_INCLUDE = re.compile(r'#include\s*"\?*"\s*\.')
_PREFIX = re.compile(r'prefix\s*\(\s*"\?*"\s*,\s*"\?*"\s*\)\s*\.')


@dataclass(frozen=True, eq=False)
class RuleFile:
    name: str
    text: str
    statements: tuple[Rule, ...]
    prefixes: Mapping[str, str]
    includes: tuple[RuleFile, ...]
    is_translated: bool = False
    """Whether it was written in SPARQL."""

    def with_includes(self) -> list[RuleFile]:
        """Each file once, and this one last."""
        found: dict[RuleFile, None] = {}

        def visit(file: RuleFile) -> None:
            for included in file.includes:
                if included not in found:
                    visit(included)
            found[file] = None

        visit(self)
        return list(found)

    def definitions(self) -> dict[str, AST]:
        """The values that #const gives, here and in the included files."""
        return definitions(rule for part in self.with_includes() for rule in part.statements)


def parse_rules(text: str, file: str, include: Callable[[str], RuleFile], *, labels: bool) -> RuleFile:
    """`include` loads a file by the name that an #include gives; see `constant_of` for `labels`."""
    text = re.sub("\r\n?", "\n", text)
    includes, declarations, statements = [], [], []
    for statement in scan(text, file):
        if _PREFIX.fullmatch(statement.masked):
            declarations.append(statement)
        elif "#include" not in statement.masked:
            statements.append(statement)
        else:
            with _placed(file, statement.line):
                if not _INCLUDE.fullmatch(statement.masked):
                    raise ValueError(
                        'an include is a statement of its own, such as  #include "rdfs-core.lp".'
                    )
                includes.append(include(unquoted(statement.strings[0][0])))
    with checked_by_clingo(statements, file):
        prefixes = dict(CORE_PREFIXES)
        for included in includes:
            prefixes.update(included.prefixes.items() - CORE_PREFIXES.items())
        prefixes = dict(sorted((prefixes | _declared(declarations, file)).items()))
        rules = tuple(_rule(statement, file, prefixes, labels, short=True) for statement in statements)
        earlier = (rule for one in includes for part in one.with_includes() for rule in part.statements)
        if labels and own_names((*earlier, *rules)):  # to these, "17" is text as it is to any predicate
            rules = tuple(_rule(statement, file, prefixes, labels, short=False) for statement in statements)
        parsed = RuleFile(file, text, rules, prefixes, tuple(includes))
        values = parsed.definitions()
        for rule in rules:
            check_arithmetic(substituted(rule, values))
    return parsed


@contextmanager
def _placed(file: str, line: int) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise RuleError(str(error), file=file, line=line) from None


def _declared(declarations: list[Statement], file: str) -> dict[str, str]:
    prefixes: dict[str, str] = {}
    for declaration in declarations:
        with _placed(file, declaration.line):
            name, namespace = (unquoted(string) for string, _ in declaration.strings)
            name = name.removesuffix(":")
            if not PREFIX_NAME.fullmatch(name):
                raise ValueError(f"{name!r} cannot be a prefix")
            namespace = absolute_iri(namespace.removeprefix("<").removesuffix(">"))
            if prefixes.setdefault(name, namespace) != namespace:
                raise ValueError(f"the prefix '{name}' already stands for <{prefixes[name]}>")
    return prefixes


def _rule(statement: Statement, file: str, prefixes: Mapping[str, str], labels: bool, *, short: bool) -> Rule:
    """With `short`, a compared string such as "1950-01-01" needs no datatype."""
    strings = iter(statement.strings)
    short = short and "value_" in statement.masked

    def canonical(masked: re.Match[str]) -> str:
        string, line = next(strings)
        with _placed(file, line):
            text = unquoted(string)
            is_value = short and is_compared(masked.string[: masked.start()])
            value = is_value and shorthand(text)
            if is_value and not (value or labels) and re.match(r"[+-]?\d", text):
                raise ValueError(
                    f"{string} is no valid number, date or time; a string is written {quoted(string)}"
                )
            return quoted(value or constant_of(text, prefixes, labels=labels))

    if re.match(r"prefix\s*\([^,()]*,[^,()]*\)\s*\.", statement.masked):
        raise RuleError(f"prefix/2 goes with two strings; {PREFIX_ADVICE}", file=file, line=statement.line)
    code = STRING.sub(canonical, " ".join(statement.masked.split()))
    name = statement.name or f"{Path(file).name}:{statement.line}"
    return Rule(name, file, statement.line, statement.source, code)
