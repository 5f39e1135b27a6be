"""Finds programs by name, among the shipped ones and in a user's copy of them."""

from __future__ import annotations

import filecmp
import logging
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from logic_lgg.errors import InputError, RuleError, suggestion
from logic_lgg.files.decoding import read_text
from logic_lgg.files.opening import display_name
from logic_lgg.files.shipped import shipped
from logic_lgg.programs.assembly import check_replacement, entailment_program, general_program
from logic_lgg.programs.program import Program
from logic_lgg.programs.rulefile import RuleFile, parse_rules

__all__ = ["SETS", "RuleLibrary"]

_log = logging.getLogger(__name__)

_Name = str | os.PathLike[str]
SETS = "entailment"
_MAX_INCLUDE_DEPTH = 50
_SPARQL_NAME = re.compile(r"\.(?:rq|sparql)(?:\.(?!lp)\w+)?$", re.IGNORECASE)
_CLINGO = re.compile(r'(?m)^\s*(?:#include\s*"|(?:prefix|triple)\s*\(|:-)|^[^#"\n]*\)\s*:-')
_CONSTRUCT = re.compile(r"(?:\s|#.*+|(?:PREFIX|BASE)\s[^<%]*<[^>]*>)*+CONSTRUCT\s*\{", re.IGNORECASE)


class RuleLibrary:
    """The programs under `rules/`. A file in `rules_dir` replaces the shipped one of the same name."""

    def __init__(
        self,
        rules_dir: _Name | None = None,
        encoding: str | None = None,
        *,
        declared: bool = False,
        prefixes: Iterable[tuple[str, str]] = (),
    ) -> None:
        """`prefixes` are for rules in SPARQL that do not declare them."""
        self.declared = declared
        """Whether each program is to run as it is written, with no fast path in its place."""
        self._shipped = shipped("rules")
        self._roots = [self._shipped] if rules_dir is None else [Path(rules_dir), self._shipped]
        self._encoding = encoding
        self._prefixes = dict(prefixes)
        self._files: dict[tuple[str, bool], RuleFile] = {}
        self._programs: dict[str, tuple[Program, RuleFile]] = {}
        self._used: set[RuleFile] = set()
        self.noted: set[str] = set()
        """What the user has been told about edits, so that it is told once."""
        if rules_dir is not None:
            self._check_folder(Path(rules_dir))

    def names(self, folder: str | None = "") -> list[str]:
        """The programs in a folder such as "summaries"; with None, the full names of all programs."""
        if folder is None:
            return sorted({name for root in self._roots for name in _names_under(root)})
        return sorted({path.stem for root in self._roots for path in (root / folder).glob("[!.]*.lp")})

    def path(self, name: str) -> Path:
        """The file that stands for a name such as "summaries/weak"."""
        for root in self._roots:
            if os.path.isfile(root / f"{name}.lp"):
                return root / f"{name}.lp"
        raise RuleError(f"unknown program '{name}'" + suggestion(name, self.names(None)))

    def program(self, name: str) -> Program:
        if name not in self._programs:
            program = self.file(self.path(name))
            if len(self._roots) > 1 and (self._shipped / f"{name}.lp").is_file():
                self._check_against_shipped(name, program)
            self._programs[name] = program, self.source(self.path(name))
        program, file = self._programs[name]
        self._used.add(file)
        return program

    @contextmanager
    def browsing(self) -> Iterator[None]:
        """What is loaded in the block does not count as used."""
        used = set(self._used)
        try:
            yield
        finally:
            self._used = used

    def unused_replacements(self) -> list[str]:
        """The names of the user's files that differ from the shipped ones, and that nothing has asked for."""
        used = {part for file in self._used for part in file.with_includes()}
        paths = {path for (path, _), file in self._files.items() if file in used}
        return [name for name, path in self._replacements.items() if path not in paths]

    @cached_property
    def _replacements(self) -> dict[str, str]:
        return {
            name: os.path.realpath(root / f"{name}.lp")
            for root in self._roots[:-1]
            for name in sorted(_names_under(root) & _names_under(self._shipped))
            if not filecmp.cmpfiles(root, self._shipped, [f"{name}.lp"], shallow=False)[0]
        }

    def source(self, path: _Name) -> RuleFile:
        """A file as it is written, checked for syntax and safety only."""
        return self._load(Path(path), labels=True)

    def file(self, path: _Name, given: Iterable[str] | None = None) -> Program:
        """A program in the full clingo language. A string that is no RDF term is the literal with that text.

        `given` declares all that the caller supplies, as in "left_answer(number, term)" or "group(any)". With
        it, a predicate that nothing defines is refused, and so is an RDF term that is used as a number.
        """
        return general_program(self.source(path), given)

    def entailment(self, names_or_files: _Name | Iterable[_Name], without: Iterable[str] = ()) -> Program:
        """The union of rule sets, less the rules with the given names."""
        names = [names_or_files] if isinstance(names_or_files, str | os.PathLike) else names_or_files
        sets = [self._load(self.rule_set_path(name), labels=False) for name in names]
        for file in sets:
            if not (file.statements or file.includes or Path(file.name).stem == "simple"):
                _log.warning("%s: holds no rules", file.name)
        return entailment_program(sets, [without] if isinstance(without, str) else list(without))

    def rule_set_path(self, name_or_file: _Name) -> Path:
        """A set's name wins over a file of that name in the current folder."""
        if isinstance(name_or_file, str):
            known = self.names(SETS)
            if name_or_file in known:
                return self.path(f"{SETS}/{name_or_file}")
            stem = name_or_file.removesuffix(".lp")
            if not _is_file_name(name_or_file) or (stem in known and not os.path.exists(name_or_file)):
                advice = suggestion(name_or_file.lower(), known) or f"; the sets are {', '.join(known)}"
                advice = "; repeat --rules for each set" if "," in name_or_file else advice
                raise RuleError(f"unknown rule set '{name_or_file}'{advice}")
        return Path(name_or_file)

    def _load(self, path: Path, *, labels: bool, within: tuple[Path, ...] = ()) -> RuleFile:
        def include(name: str) -> RuleFile:
            return self._load(self._included(name, (*within, path)), labels=labels, within=(*within, path))

        key = os.path.realpath(path), labels
        if key not in self._files:
            source = "-" if str(path) == "-" else path
            try:
                text = read_text(source, None if path.is_relative_to(self._shipped) else self._encoding)
            except InputError as error:
                raise RuleError(error.cause, file=error.file, line=error.line, column=error.column) from None
            if _CONSTRUCT.match(text) or (_SPARQL_NAME.search(path.name) and not _CLINGO.search(text)):
                from logic_lgg.programs.construct.file import translated

                self._files[key] = translated(text, display_name(source), self._prefixes)
            else:
                self._files[key] = parse_rules(text, display_name(source), include, labels=labels)
        self._used.add(self._files[key])
        return self._files[key]

    def _included(self, name: str, within: tuple[Path, ...]) -> Path:
        """Look beside the including file, then among the rule sets, then among all programs."""
        folder = within[-1].parent
        relative = [str(folder.relative_to(root)) for root in self._roots if folder.is_relative_to(root)]
        folders = [root / inner for inner in (*relative, SETS, "") for root in self._roots]
        if not folder.is_relative_to(self._shipped):
            folders.insert(0, folder)
        candidates = (place / (name + suffix) for place in folders for suffix in ("", ".lp"))
        real = [os.path.realpath(path) for path in within]
        # A file may extend the shipped one of its own name.
        found = next((c for c in candidates if os.path.isfile(c) and os.path.realpath(c) != real[-1]), None)
        if found is None:
            near = {path.name for place in folders for path in place.glob("*.lp")} - {name}
            raise ValueError(f"cannot find the file '{name}' to include{suggestion(name, near)}")
        if os.path.realpath(found) in real:
            raise ValueError(f"'{name}' includes this file in turn")
        if len(within) > _MAX_INCLUDE_DEPTH:
            raise ValueError(f"includes are nested more than {_MAX_INCLUDE_DEPTH} deep")
        return found

    def _check_against_shipped(self, name: str, program: Program) -> None:
        originals = RuleLibrary()
        original = originals.program(name)
        if program.fingerprint == original.fingerprint:
            return
        # The programs of one folder get the same facts, though each reads only some.
        folder = name.rpartition("/")[0]
        family = (
            [originals.program(f"{folder}/{other}") for other in originals.names(folder)] if folder else []
        )
        given = {signature for p in (original, *family) for signature in p.reads - p.defines}
        check_replacement(program, str(self.path(name)), original, given)

    def _check_folder(self, folder: Path) -> None:
        if not os.path.isdir(folder):
            raise RuleError("no such folder; `logic-lgg rules copy DIR` makes one", file=str(folder))
        own, known = _names_under(folder), _names_under(self._shipped)
        if not own:
            _log.warning("%s: holds no .lp file, so the shipped rules are used", folder)
        for name in sorted(own - known):
            moved = f"{SETS}/{name}"
            advice = suggestion(moved if moved in known else name, known - self._replacements.keys())
            if advice and "/" not in name:
                _log.warning("%s: replaces no shipped program%s", folder / f"{name}.lp", advice)


def _is_file_name(name: str) -> bool:
    return name == "-" or not {".", "/", os.sep}.isdisjoint(name) or os.path.exists(name)


def _names_under(root: Path) -> set[str]:
    paths = (path for pattern in ("[!.]*.lp", "*/[!.]*.lp", "*/*/[!.]*.lp") for path in root.glob(pattern))
    return {path.relative_to(root).as_posix().removesuffix(".lp") for path in paths}
