"""What the `rules` commands say about the programs of a library, as lines of text."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from logic_lgg.errors import InputError, RuleError, suggestion
from logic_lgg.files.atomic import replacing
from logic_lgg.files.opening import display_name
from logic_lgg.files.shipped import shipped
from logic_lgg.programs.datalog import TRIPLE
from logic_lgg.programs.library import SETS, RuleLibrary
from logic_lgg.programs.program import Program

__all__ = ["copy_shipped", "listing", "text_of", "verdicts"]

_HEADINGS = {
    SETS: "Rule sets, for --rules",
    "summaries": "Kinds of summary, for summarize --kind",
    "theorems": "Claims, for verify; some are there to be refuted",
    "": "Other programs",
}


def listing(library: RuleLibrary, is_older: Callable[[RuleLibrary, str], bool]) -> Iterator[str]:
    """Each program by the name that its command takes. The parts in deeper folders are left out."""
    for folder, heading in _HEADINGS.items():
        names = library.names(folder)
        width = max(map(len, names))
        yield from [f"{heading}:"] if folder == SETS else ["", f"{heading}:"]
        for name in names:
            full = f"{folder}/{name}".lstrip("/")
            count = f"{_count(library.program(full)):>8}  " if folder == SETS else ""
            yield f"  {name:{width}}  {count}{_purpose(library, full, is_older)}".rstrip()


def _other_programs(library: RuleLibrary) -> list[str]:
    names = (name for name in library.names(None) if not name.startswith(f"{SETS}/"))
    return sorted(names, key=lambda name: "/" in name)


def _full_names(library: RuleLibrary) -> dict[str, str]:
    """Each program by its name in the listing and by its full name. Of namesakes, the first listed wins."""
    short = {
        name: f"{folder}/{name}".lstrip("/")
        for folder in reversed(_HEADINGS)
        for name in library.names(folder)
    }
    return {name: name for name in library.names(None)} | short


def _count(program: Program) -> str:
    count = len({rule.name for rule in program.rules})
    return f"{count} rule{'s' * (count != 1)}"


def _purpose(library: RuleLibrary, name: str, is_older: Callable[[RuleLibrary, str], bool]) -> str:
    """The first line of the opening comment, and whether the file is a user's own."""
    path, original = library.path(name), shipped("rules") / f"{name}.lp"
    text = library.source(path).text
    mark = "" if original.is_file() else "(added) "
    if not mark and path != original and text != library.source(original).text:
        mark = "(older) " if is_older(library, name) else "(edited) "
    opening = re.match(r"\s*%+\*? *(.*)", text)
    return mark + (re.sub(r" \([^()]*\)", "", opening[1]).partition(". ")[0].rstrip(".,:") if opening else "")


def text_of(library: RuleLibrary, name: str) -> list[str]:
    """A file and those that it includes, or a named rule as each program that has it states it."""
    programs = _full_names(library)
    if name in programs or name == "-" or os.path.isfile(name):
        return _whole(library, library.path(programs[name]) if name in programs else Path(name))
    lines: list[str] = []
    known = set(programs)
    for full in library.names(None):
        file = library.source(library.path(full))
        known.update(rule.name for rule in file.statements if ":" not in rule.name)
        if rules := [rule for rule in file.statements if rule.name == name]:
            text = file.text.split("\n")
            first, last = rules[0].line - 1, rules[-1].line + rules[-1].source.count("\n")
            while first and text[first - 1].lstrip().startswith("%"):
                first -= 1
            lines += "", f"% In {full.removeprefix(SETS + '/')}:", *text[first:last]
    if lines:
        return lines[1:]
    raise RuleError(f"no rule set, program, rule or file is named '{name}'{suggestion(name, known)}")


def _whole(library: RuleLibrary, path: Path) -> list[str]:
    *included, file = library.source(path).with_includes()
    texts = [file.text, *(f"% Included from {Path(other.name).name}:\n\n{other.text}" for other in included)]
    return "\n\n".join(text.rstrip() for text in texts).split("\n")


def verdicts(
    names: Sequence[str],
    rules_dir: str | None,
    library_of: Callable[[str | Path | None], RuleLibrary],
    *,
    general: bool,
) -> Iterator[str]:
    """A line for each program that passes its checks. The first that does not raises its error."""
    library = library_of(rules_dir)
    if not names:
        for name in library.names(SETS):
            yield _verdict_on_set(name, library.entailment(name))
        names = _other_programs(library)
    programs = _full_names(library)
    sets = []
    for name in names:
        if name in library.names(SETS):
            sets.append(name)
        elif name in programs:
            yield f"{name}: a valid program of {_count(library.program(programs[name]))}"
        elif os.path.isdir(name):
            yield from verdicts([], name, library_of, general=general)
        elif place := _place_in_copy(library, name):
            yield f"{name}: a valid program of {_count(library_of(place[0]).program(place[1]))}"
        elif general or _only_shows(library, name):
            yield f"{display_name(name)}: a valid program of {_count(library.file(name))}"
        else:
            sets.append(name)
    if sets:
        yield _verdict_on_set(" + ".join(map(display_name, sets)), library.entailment(sets))


def _place_in_copy(library: RuleLibrary, file: str) -> tuple[Path, str] | None:
    """The folder and the name, if the file is a user's version of a program that is not a rule set."""
    for name in reversed(_other_programs(library)):
        path = Path(file).absolute() if "/" in name else Path(file)
        if path.match(f"{name}.lp") and TRIPLE not in library.file(file).defines:
            return path.parents[name.count("/")], name
    return None


def _only_shows(library: RuleLibrary, name: str) -> bool:
    program = library.file(library.rule_set_path(name))
    return program.shown and TRIPLE not in program.defines


def _verdict_on_set(name: str, program: Program) -> str:
    verdict = f"{name}: a valid set of {_count(program)}"
    if rule := next((rule for rule in program.rules if rule.why_not_datalog), None):
        return f"{verdict}; only clingo can run it, as rule '{rule.name}' {rule.why_not_datalog}"
    return verdict


def copy_shipped(folder: str) -> tuple[int, int]:
    """How many files were copied, and how many were there already."""
    if not folder:
        raise InputError("the name of the folder is empty")
    root = shipped("rules")
    sources = {
        Path(folder, path.relative_to(root)): path for path in sorted(root.rglob("*")) if path.is_file()
    }
    missing = [target for target in sources if not os.path.lexists(target)]
    for target in missing:
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = (
                "a file has its name" if isinstance(error, FileExistsError) else str(error.strerror).lower()
            )
            raise InputError(f"cannot make this folder: {cause}", file=str(target.parent)) from None
        with replacing(target) as stream:
            stream.write(sources[target].read_bytes())
    return len(missing), len(sources) - len(missing)
