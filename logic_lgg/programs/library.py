"""Finds programs by name, among the shipped ones and in a user's copy of them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from logic_lgg.errors import RuleError, suggestion
from logic_lgg.files.shipped import shipped
from logic_lgg.programs.program import Program
from logic_lgg.programs.rulefile import RuleFile, parse_rules

__all__ = ["RuleLibrary"]

Name = str | os.PathLike[str]


class RuleLibrary:
    def __init__(self, rules_dir: Name | None = None, encoding: str | None = None) -> None:
        self._roots = [Path(rules_dir), shipped("rules")] if rules_dir else [shipped("rules")]
        self._programs: dict[str, Program] = {}

    def names(self, folder: str = "") -> list[str]:
        return sorted({path.stem for root in self._roots for path in (root / folder).glob("*.lp")})

    def path(self, name: str) -> Path:
        for root in self._roots:
            if (root / f"{name}.lp").is_file():
                return root / f"{name}.lp"
        folder, _, last = name.rpartition("/")
        raise RuleError(f"unknown program '{name}'" + suggestion(last, self.names(folder)))

    def program(self, name: str) -> Program:
        if name not in self._programs:
            self._programs[name] = self.file(self.path(name))
        return self._programs[name]

    def file(self, path: Name, given: Iterable[str] | None = None) -> Program:
        file = self._load(Path(path), True)
        return Program(tuple(s for f in file.with_includes() for s in f.statements), file.prefixes)

    def entailment(self, names_or_files: Name | Sequence[Name], without: Iterable[str] = ()) -> Program:
        names = [names_or_files] if isinstance(names_or_files, str | os.PathLike) else names_or_files
        paths = [Path(n) if Path(n).is_file() else self.path(f"entailment/{n}") for n in names]
        files = [f for path in paths for f in self._load(path, False).with_includes()]
        rules = tuple(s for f in files for s in f.statements if s.name not in without)
        return Program(rules, {k: v for f in files for k, v in f.prefixes.items()})

    def _load(self, path: Path, labels: bool) -> RuleFile:
        text = path.read_text(encoding="utf-8")
        return parse_rules(text, str(path), lambda n: self._load(path.parent / n, labels), labels=labels)
