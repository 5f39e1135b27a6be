"""Puts rule files together into a program, and runs the checks that suit its purpose."""

from __future__ import annotations

import logging
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from logic_lgg.errors import RuleError, suggestion
from logic_lgg.programs.arithmetic import check_intervals
from logic_lgg.programs.comparisons import own_names, with_value_builtins
from logic_lgg.programs.datalog import TRIPLE, Signature
from logic_lgg.programs.kinds import Columns, check_kinds, declared
from logic_lgg.programs.models import check_constraints, check_one_model, has_one_model, recording
from logic_lgg.programs.predicates import check_defined, check_used, kept_apart
from logic_lgg.programs.program import Program
from logic_lgg.programs.rewriting import definitions, substituted
from logic_lgg.programs.rule import Rule
from logic_lgg.programs.rulefile import RuleFile
from logic_lgg.programs.termination import endless_rule
from logic_lgg.programs.vocabulary import check_vocabulary

__all__ = ["check_replacement", "entailment_program", "general_program"]

_log = logging.getLogger(__name__)

_BASE = re.compile(r"#program base\s*\.")


def general_program(file: RuleFile, given: Iterable[str] | None = None) -> Program:
    statements: list[Rule] = []
    for part in file.with_includes():
        statements += part.statements
        if part is not file and any(rule.directive == "#program" for rule in part.statements):
            statements.append(replace(statements[-1], source="", code="#program base."))
    statements = with_value_builtins(statements, own_names(statements))
    if given is not None:
        kinds = declared(given)
        check_defined(statements, kinds)
        check_vocabulary(statements)
        rules = _with_constants(statements)
        check_kinds(rules, kinds, strict=False)
        if rule := endless_rule(rules, frozenset()):
            _log.warning("%s", _endless(rule))
    return Program(tuple(statements), file.prefixes)


def _with_constants(statements: Sequence[Rule]) -> list[Rule]:
    values = definitions(statements)
    return [substituted(rule, values) for rule in statements if rule.directive in (None, "#show")]


def check_replacement(edited: Program, file: str, original: Program, given: Collection[Signature]) -> None:
    """Check a user's version of a shipped program against what its caller supplies and reads back."""
    check_defined(edited.statements, given)
    results = original.defines - original.reads
    for name, arity in sorted(results - edited.defines):
        _log.warning("%s: no rule derives %s/%d, as one in the shipped program does", file, name, arity)
    rules, shipped_rules = _with_constants(edited.statements), _with_constants(original.statements)
    if not endless_rule(shipped_rules, frozenset()):
        _check_finite(rules, frozenset())
    kinds = {signature: ["term"] * signature[1] for signature in given}
    now, before = Columns(rules, kinds), Columns(shipped_rules, kinds)
    for rule in edited.rules:
        for signature in sorted(rule.defines & results):
            for index in range(signature[1]):
                if now.holds_numbers(signature, index) and not before.holds_numbers(signature, index):
                    raise rule.error(
                        f"column {index + 1} of {signature[0]}/{signature[1]} can hold a number here, "
                        "which would be read back as an RDF term"
                    )


def entailment_program(sets: Sequence[RuleFile], without: Collection[str]) -> Program:
    files = dict.fromkeys(file for rule_set in sets for file in rule_set.with_includes())
    statements = kept_apart(_with_builtins({file: _entailment_statements(file) for file in files}))
    check_defined(statements, [TRIPLE])
    check_used(statements)
    # A rule that two sets share counts once.
    shared = {(rule.name, rule.code): rule for rule in reversed(statements)}
    rules = [rule for rule in statements if shared[rule.name, rule.code] is rule and not rule.directive]
    names = {rule.name for rule in rules}
    for name in without:
        if name not in names:
            advice = suggestion(name, names) or "; `logic-lgg rules show SET` shows the names"
            advice = "; repeat --without for each rule" if "," in name else advice
            raise RuleError(f"no rule in use is named '{name}'{advice}")
    rules = [rule for rule in rules if rule.name not in without]

    check_vocabulary(rules)
    for rule in rules:
        check_intervals(rule)
    check_one_model(rules)
    _check_finite(rules, frozenset({TRIPLE}))
    check_kinds(rules, declared(["triple(term, term, term)"]), strict=True)
    check_constraints(rules)
    # Beside negation a constraint may choose one of several models, which only clingo can do.
    if has_one_model(rules):
        rules = list(recording(rules))
    program = Program(tuple(rules), {name: iri for file in files for name, iri in file.prefixes.items()})
    unpreserved: dict[str, Rule] = {}
    for rule in program.unpreserved:
        unpreserved.setdefault(rule.name, rule)
    for rule in unpreserved.values():
        cause = (
            f"{rule.title} {rule.why_not_preserved}, so homomorphisms may not preserve it: "
            "a result may not be an lgg, and shortcuts that rely on that are off"
        )
        _log.warning("%s", rule.error(cause))
    return program


def _with_builtins(files: Mapping[RuleFile, Sequence[Rule]]) -> dict[RuleFile, list[Rule]]:
    """A helper is shared with the files that only read it, and one named like a builtin is no exception."""
    owners = {signature: file for file, rules in files.items() for signature in own_names(rules)}
    bound = {}
    for file, rules in files.items():
        bound[file] = with_value_builtins(rules, () if file.is_translated else owners)
        borrowed = owners.keys() - own_names(rule for part in file.with_includes() for rule in files[part])
        for name, arity in sorted(borrowed):
            if rule := next((rule for rule in bound[file] if (name, arity) in rule.reads), None):
                cause = f"{name}/{arity} is here the helper of {owners[name, arity].name}, not the builtin"
                _log.info("%s", rule.error(cause))
    return bound


def _entailment_statements(file: RuleFile) -> list[Rule]:
    """Its rules, with constants put in, and its #defined directives."""
    values = file.definitions()
    statements = []
    for rule in file.statements:
        if rule.directive in (None, "#defined"):
            statements.append(rule if rule.directive else substituted(rule, values))
        elif rule.directive not in ("#const", "#show") and not _BASE.fullmatch(rule.code):
            what = "a weak constraint" if rule.directive == ":~" else rule.directive
            raise rule.error(f"{what} has no meaning in a set of entailment rules")
    return statements


def _check_finite(rules: Sequence[Rule], finite: frozenset[Signature]) -> None:
    if rule := endless_rule(rules, finite):
        raise _endless(rule)


def _endless(rule: Rule) -> RuleError:
    return rule.error(
        f"{rule.title} could invent terms for ever: it builds new values from those it has derived; "
        "a count needs a bound, such as N < 10"
    )
