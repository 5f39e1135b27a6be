"""Reads the fenced blocks of a Markdown page, and replays its shell and Python sessions."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

from tests.support import DATA, EXAMPLES, THOROUGH
from tests.warm import warm_command

_FENCE = re.compile(r"^( *)(`{3,})(\w*)[^\n`]*\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
_HEREDOC = re.compile(r"(?<!<)<<-? *['\"]?(\w+)")
_REMOTE = re.compile(r"""(--endpoint[ =]|endpoint=)["']?https?://(?!127\.0\.0\.1\b|localhost\b)""")


@dataclass(frozen=True)
class Block:
    language: str
    line: int
    text: str

    @property
    def needs(self):
        """The marks of a test that runs this block."""
        heavy = re.search(r"""(--engine[ =]|engine=["'])(postgres|spark)|--database""", self.text)
        return frozenset(["shared"] * ("../shared" in self.text) + ["heavy"] * bool(heavy))

    @property
    def is_remote(self):
        return _REMOTE.search(self.text) is not None


def blocks(page):
    return [
        Block(match[3], page.count("\n", 0, match.start(4)) + 1, re.sub(f"(?m)^{match[1]}", "", match[4]))
        for match in _FENCE.finditer(page)
    ]


def commands(block):
    """Each command of a console block, with its line number and the lines shown after it."""
    lines = block.text.splitlines()
    at = 0
    while at < len(lines):
        assert lines[at].startswith("$ "), f"line {block.line + at}: a command must start with '$ '"
        start, command = at, [lines[at][2:]]
        at += 1
        while command[-1].endswith(("\\", "|", "&&")):
            command.append(lines[at])
            at += 1
        if heredoc := _HEREDOC.search("\n".join(command)):
            end = lines.index(heredoc[1], at) + 1
            command += lines[at:end]
            at = end
        end = next((n for n in range(at, len(lines)) if lines[n].startswith("$ ")), len(lines))
        yield block.line + start, "\n".join(command), "\n".join(lines[at:end])
        at = end


def matches(shown, output):
    """A line `...` stands for any lines. Space at the end of a line, or of the text, does not count."""
    lines = [line.rstrip() for line in shown.rstrip().splitlines()]
    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line) + r"\n" for line in lines)
    return re.fullmatch(pattern, "".join(f"{line.rstrip()}\n" for line in output.rstrip().splitlines()))


class Reader:
    """Someone who follows a page from the top, in a folder that looks like a checkout."""

    def __init__(self, folder, name):
        self.name = name
        self.folder = folder / "checkout"
        shutil.copytree(EXAMPLES, self.folder / "examples")
        if DATA.is_dir():
            (folder / "shared").symlink_to(DATA.parent)
        # The exported variables, the folder and the exit status that one command leaves to the next.
        self.state = folder / "state.sh"
        self.state.touch()
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        if not THOROUGH:
            path = f"{warm_command().parent}{os.pathsep}{path}"
        self.environment = os.environ | {"PATH": path, "STATE": str(self.state)}
        self.names = {}

    def follow(self, block):
        assert not block.is_remote, f"{self.name}:{block.line}: tests stay off the network; use an sh block"
        if block.language == "pycon":
            self._python(block)
            return
        steps = list(commands(block))
        for (line, command, shown), following in zip(steps, [*steps[1:], (0, "", "")], strict=True):
            done = self.shell(command)
            report = f"{self.name}:{line}: $ {command}\n{done.stdout}\nstandard error:\n{done.stderr}"
            assert "Traceback" not in done.stdout + done.stderr, report
            # A failure counts as meant only where the page shows it: a "no", the message, or the status.
            shows_failure = shown.strip(". \n") and (done.returncode == 1 or "2>&1" in command)
            is_meant = done.returncode == 0 or shows_failure or "$?" in following[1]
            assert is_meant, f"exit status {done.returncode} at {report}"
            assert matches(shown, done.stdout), f"the page shows\n{shown}\nbut not so {report}"

    def shell(self, command):
        script = f"""set -o pipefail; source "$STATE"
{command}
status=$?; {{ export -p; printf 'cd %q\\n(exit %d)\\n' "$PWD" $status; }} >"$STATE"
exit $((status == 141 ? 0 : status))  # 141: cut off by `head`"""
        return subprocess.run(
            ["bash", "-c", script],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )

    def _python(self, block):
        test = doctest.DocTestParser().get_doctest(block.text, self.names, "", self.name, block.line - 1)
        assert test.examples, f"{self.name}:{block.line}: a pycon block needs a line that starts with '>>> '"
        report = []
        runner = doctest.DocTestRunner(
            verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        )
        with chdir(self.folder):
            failed = runner.run(test, out=report.append, clear_globs=False).failed
        self.names = test.globs
        assert not failed, "".join(report)
