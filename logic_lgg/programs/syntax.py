"""Has clingo check syntax and safety, and turns its messages into errors."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import clingo

from logic_lgg.errors import RuleError, suggestion
from logic_lgg.programs.scanning import PREFIX_ADVICE, Statement

__all__ = ["checked_by_clingo"]

_ERROR = re.compile(r"<block>:(\d+):(\d+)\S* error: (.*)", re.DOTALL)
_UNSAFE = re.compile(r"note: '(.*)' is unsafe")
_DIRECTIVES = ("#const", "#count", "#defined", "#include", "#max", "#min", "#program", "#show", "#sum")
_OTHER_LANGUAGES = (
    (r"(?i)^prefix\s", PREFIX_ADVICE),
    (r"\?\w", "a variable starts with a capital letter and has no ?"),
    (r"[(,]\s*(?:\w+:\w|<\w+:)", 'an RDF constant stands in double quotes, as in "rdf:type"'),
    (r"(?:^|[\s,-])[A-Z]\w*\(", "the name of a predicate starts with a lower-case letter"),
    (r"->|=>", "a rule reads  head :- body."),
    (r"^(?:# |//|/\*)", "a comment starts with %"),
)


@contextmanager
def checked_by_clingo(statements: Sequence[Statement], file: str) -> Iterator[None]:
    """Syntax is checked before the block. Safety is checked after it, since that does arithmetic."""
    messages: list[str] = []
    control = clingo.Control(logger=lambda _, message: messages.append(message))
    try:
        control.add(_in_place(statements))
        yield
        control.ground([])  # checks every part and grounds none
    except RuntimeError as failure:
        found = next(filter(None, map(_ERROR.match, messages)), None)
        if not found:
            raise RuleError(f"clingo cannot read this file: {failure}", file=file) from None
        raise _explained(int(found[1]), int(found[2]), found[3], statements, file) from None


def _in_place(statements: Sequence[Statement]) -> str:
    """The masked statements at their own lines and columns."""
    pieces = []
    line = column = 1
    for statement in statements:
        if statement.line > line:
            pieces.append("\n" * (statement.line - line))
            column = 1
        pieces += " " * (statement.column - column), statement.masked
        *earlier, last = statement.masked.split("\n")
        line, column = statement.line + len(earlier), len(last) + (1 if earlier else statement.column)
    return "".join(pieces)


def _explained(line: int, column: int, message: str, statements: Sequence[Statement], file: str) -> RuleError:
    before = [s for s in statements if (s.line, s.column) <= (line, column)]
    statement = (before or statements)[-1]
    cause = (
        message.partition("\n")[0].rstrip(":").replace("lexer error", "syntax error").replace(", ", ": ", 1)
    )
    if re.search(r"\)\s*<-", statement.masked):  # parses as a comparison with a negated term
        cause = "syntax error: a rule reads  head :- body."
    elif unsafe := _UNSAFE.findall(message):
        written = {"_" if name.startswith("#Anon") else name for name in unsafe}
        names = sorted(name for name in written if not name.startswith("#"))
        cause = (
            f"unsafe variable{'s' * (len(names) > 1)} {', '.join(names)}: "
            "every variable must get its values from an atom of the body that is not negated"
        )
    elif "unexpected EOF" in cause:
        line, column = statement.line, statement.column
        cause = "syntax error: this statement does not end; is a full stop or a bracket missing?"
    elif cause.startswith("syntax error"):
        cause = re.sub(r"<([A-Z]+)>", lambda kind: kind[1].lower(), cause).replace("identifier", "name")
        cause += _advice(statement, line, cause)
    return RuleError(cause, file=file, line=line, column=column)


def _advice(statement: Statement, line: int, cause: str) -> str:
    for pattern, advice in _OTHER_LANGUAGES:
        if re.search(pattern, statement.masked):
            return f"; {advice}"
    if directive := re.search(r"unexpected (#\w+)", cause):
        return suggestion(directive[1], set(_DIRECTIVES) - {directive[1]})
    earlier = "\n".join(statement.masked.split("\n")[: line - statement.line]).rstrip()
    if earlier.endswith(")") and "unexpected name" in cause:
        last = statement.line + earlier.count("\n")
        return f"; is a full stop or a comma missing at the end of line {last}?"
    return ""
