"""The answer variables of a query, and its branches as descriptions."""

from __future__ import annotations

from collections.abc import Sequence

from logic_lgg.errors import suggestion
from logic_lgg.formats.reading.query_branches import Branch, is_constant
from logic_lgg.formats.reading.query_columns import Column
from logic_lgg.formats.reading.query_patterns import Patterns
from logic_lgg.model import Description, Term, Terms

__all__ = ["Answers"]

_LABEL_ENDINGS = ("AltLabel", "Label", "Description")


class Answers:
    """Of the columns that were asked for, `kept` remain, and those named in `lost` do not."""

    def __init__(self, columns: Sequence[Column], branches: Sequence[Branch], patterns: Patterns) -> None:
        self._patterns = patterns
        self._branches = branches
        self._bodies = [branch.resolved() for branch in branches]
        self._mentioned = [{term for triple in body for term in triple} for body in self._bodies]
        self._elsewhere = patterns.dropped.bound()
        self.kept: list[Column] = []
        self.substitutes: list[str] = []
        self._lost: list[Column] = []
        aliases: dict[str, str] = {}
        for column in columns:
            if column.variable in aliases:
                column = column._replace(variable=aliases[column.variable])
            if self._is_answer(column.variable):
                self.kept.append(column)
            elif patterns.dropped.relax:
                self._lost.append(column)
            else:
                hint = suggestion(column.variable, patterns.variables)
                cause = f"the answer variable {column.variable} is not in any triple pattern{hint}"
                raise patterns.source.error(column.at, cause, "unbound answer variable")
            if column.variable and column.name != column.variable:
                if column.name in aliases or (column.name in patterns.variables and self._binds(column.name)):
                    cause = f"the alias {column.name} is already a variable of this query"
                    raise patterns.source.error(
                        patterns.source.kinds.index("_AS", column.at) + 1, cause, "alias in use"
                    )
                aliases[column.name] = column.variable
        self.lost = [column.name for column in self._lost]

    def _binds(self, variable: str) -> list[bool]:
        """For each branch. Empty if none binds it."""
        values = (branch.value(variable) for branch in self._branches)
        binds = [is_constant(v) or v in terms for v, terms in zip(values, self._mentioned, strict=True)]
        return binds if any(binds) else []

    def _is_answer(self, variable: str) -> bool:
        """It may be unbound in a branch, but not for want of a dropped part."""
        if not variable:
            return False
        binds = self._binds(variable)
        if not self._patterns.dropped.relax:
            return bool(binds) or variable in self._patterns.variables
        return bool(binds) and (all(binds) or variable not in self._elsewhere)

    def fall_back(self, *, on_all: bool = False) -> bool:
        """Keep the variables that the lost columns are computed from, counted over or said of, if any."""
        pending = ["*"] if on_all else [name for c in self._lost for name in (c.sources or [c.variable])]
        seen = {""}
        for name in pending:
            if name in seen:
                continue
            seen.add(name)
            if name == "*":
                pending += self._patterns.variables
            elif name[0] == "?" and self._is_answer(name):
                self.kept.append(Column(name, name, 0))
            elif name[0] == "?":
                pending += self._patterns.dropped.sources(name)
                pending += [name.removesuffix(ending) for ending in _LABEL_ENDINGS]
        self.substitutes = [column.name for column in self.kept]
        return bool(self.kept)

    def descriptions(self, terms: Terms) -> tuple[list[Description], dict[Term, str]]:
        """The distinct branches that can match, and the names of their variables."""
        source, constants = self._patterns.source, self._patterns.constants
        prefixes = constants.prefixes | constants.assumed
        plain = {column.variable for column in self.kept if column.variable == column.name}
        renamed = {c.variable: c.name for c in reversed(self.kept) if c.variable not in plain}
        descriptions, names, seen = [], {}, set()
        for branch, body in zip(self._branches, self._bodies, strict=True):
            head = tuple(branch.value(column.variable) for column in self.kept)
            if (key := (head, frozenset(body))) in seen or (branch.equal and self._cannot_match(branch)):
                continue
            seen.add(key)
            codes: dict[str, Term] = {}
            for text in dict.fromkeys([*(term for triple in body for term in triple), *head]):
                if is_constant(text):
                    codes[text] = terms.constant(text)
                elif text[0] == "?":
                    codes[text] = terms.unknown(name := renamed.get(text, text)[1:])
                    names[codes[text]] = name
                else:
                    codes[text] = terms.unknown(text[2:].partition(" ")[0] if text[1] == ":" else "")
            triples = list({(codes[s], codes[p], codes[o]): None for s, p, o in body})
            descriptions.append(
                Description(triples, tuple(map(codes.__getitem__, head)), source.name, prefixes)
            )
        return descriptions, names

    def _cannot_match(self, branch: Branch) -> bool:
        """VALUES put a literal where no answer has one."""
        answers = {column.variable for column in self.kept}
        return any(
            branch.value(p)[0] == '"' or (s in answers and branch.value(s)[0] == '"')
            for s, p, _ in branch.triples
        )
