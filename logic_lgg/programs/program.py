"""A checked program, ready for any engine."""

from __future__ import annotations

import re
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import cached_property

from logic_lgg.model.terms import Terms
from logic_lgg.programs.canonical import digest
from logic_lgg.programs.datalog import BUILTINS, CLASH, TRIPLE, Clause, Compound, Signature
from logic_lgg.programs.ranks import ranked_source
from logic_lgg.programs.rule import Rule
from logic_lgg.programs.scanning import STRING
from logic_lgg.programs.strings import unquoted
from logic_lgg.programs.tags import tagged

__all__ = ["Program"]

_TOKEN = re.compile(rf"{STRING.pattern}|[\w']+|\S")


@dataclass(frozen=True, eq=False)
class Program:
    statements: tuple[Rule, ...]
    """Rules and directives in their order, with included files in place and without prefix/2 facts."""
    prefixes: Mapping[str, str]
    noted: set[str] = field(default_factory=set)
    """What the user has been warned of, so that it is said once."""

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        """Rules, facts and constraints."""
        return tuple(rule for rule in self.statements if not rule.directive)

    @cached_property
    def constants(self) -> tuple[str, ...]:
        """The canonical texts of its RDF constants, sorted."""
        return tuple(sorted({text for rule in self.statements for text in rule.constants}))

    def asp(self, terms: Terms, *, wrap: str | None = None, ranked: bool = True) -> str:
        """clingo source, a statement to a line, with each RDF constant replaced by its code.

        With `wrap="rdf"` the code 12 is written `rdf(12)`, which keeps terms apart from a program's numbers.
        With `ranked` false, value_less/2 stays an atom, which the builtin facts do not answer, and the
        lines are for the caller to rewrite and to tag; otherwise they are `tagged`.
        """
        spelling = f" {wrap}({{}})" if wrap else " {} "
        codes = {text: spelling.format(terms.constant(text)) for text in self.constants}
        lines = (STRING.sub(lambda string: codes[unquoted(string[0])], rule.code) for rule in self.statements)
        if ranked:
            lines = (
                tagged(rule, ranked_source(line)) for rule, line in zip(self.statements, lines, strict=True)
            )
        return "".join(f"{line}\n" for line in lines)

    @cached_property
    def constraints(self) -> Mapping[Signature, Rule]:
        """Of a rule set: the predicates whose facts are clashes, each with its rule."""
        return {min(rule.defines): rule for rule in self.rules if rule.code.startswith(CLASH)}

    @cached_property
    def defines(self) -> frozenset[Signature]:
        return frozenset().union(*(rule.defines for rule in self.statements))

    @cached_property
    def reads(self) -> frozenset[Signature]:
        return frozenset().union(*(rule.reads for rule in self.statements))

    @cached_property
    def builtins(self) -> frozenset[Signature]:
        """Those of `BUILTINS` that it reads or shows."""
        # Found in the text, so that a program which only clingo runs is never walked.
        words = {word for rule in self.statements for word in _TOKEN.findall(rule.code)}
        return frozenset(signature for signature in BUILTINS if signature[0] in words)

    @property
    def shown(self) -> bool:
        return any(rule.directive == "#show" for rule in self.statements)

    @cached_property
    def clauses(self) -> tuple[Clause, ...] | None:
        """Each clause once; None unless the whole program is in the Datalog part."""
        if any(rule.features for rule in self.statements if rule.directive not in ("#show", "#defined")):
            return None
        return tuple(dict.fromkeys(clause for rule in self.rules for clause in rule.clauses or ()))

    @cached_property
    def monotone(self) -> bool:
        """Whether it is Datalog that builds no terms and negates only builtins."""
        return self.clauses is not None and all(map(_is_monotone, self.clauses))

    @cached_property
    def preserved(self) -> bool:
        """Whether homomorphisms preserve every rule, as chaining, shrinking and full pruning need."""
        return not self.unpreserved

    @cached_property
    def unpreserved(self) -> list[Rule]:
        """A helper that only constraints rest on is left out: it has no part in what is derived."""
        rules = [rule for rule in self.rules if rule.why_not_preserved]
        if not rules:
            return []
        tests = {*self.constraints}.union(*(rule.reads for rule in self.rules if not rule.defines))
        harmless = self.rested_on(tests) - self.rested_on({TRIPLE})
        return [rule for rule in rules if not rule.defines <= harmless]

    def rested_on(self, predicates: Set[Signature]) -> frozenset[Signature]:
        """The predicates, and all that the rules for them read, however indirectly."""
        found = frozenset(predicates)
        while (more := found.union(*(rule.reads for rule in self.rules if rule.defines & found))) != found:
            found = more
        return found

    @cached_property
    def fingerprint(self) -> str:
        """A short hash of the statements, whatever their layout, their order or the names of variables."""
        return digest((rule.code for rule in self.statements), None)


def _is_monotone(clause: Clause) -> bool:
    sides = (side for comparison in clause.comparisons for side in (comparison.left, comparison.right))
    builds = any(isinstance(argument, Compound) for argument in (*clause.head.arguments, *sides))
    return not builds and all(atom.signature in BUILTINS for atom in clause.negative)
