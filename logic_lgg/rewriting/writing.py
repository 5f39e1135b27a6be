"""Unions and their joins as the lines of a SPARQL group."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from logic_lgg.formats.writing import Document
from logic_lgg.formats.writing.escaping import sparql_safe
from logic_lgg.model import Term
from logic_lgg.model.spelling import RDF
from logic_lgg.rewriting.joins import Subquery, planned
from logic_lgg.rewriting.paths import Path
from logic_lgg.rewriting.steps import Atom, Slot
from logic_lgg.rewriting.unions import Option, Pattern, Union

__all__ = ["BLANK", "Writer", "braced", "united"]

BLANK = "urn:logic-lgg:blank:"
"""VALUES cannot hold a blank node, so one of the ontology goes by an IRI that begins like this."""

_LINE = 100
_MOST_IN_A_PATH = 4
_TIGHTNESS = {"|": 0, "/": 1, "^": 2, "*": 3, "+": 3}
_TESTS = {
    **{operator: f"{{0}} {operator} {{1}}" for operator in ("<", "<=", ">", ">=")},
    "=": "sameTerm({0}, {1})",
    "is_iri": "isIRI({0})",
    "is_literal": "isLiteral({0})",
    "is_unknown": "isBlank({0})",
    "is_constant": "!isBlank({0})",
    "has_datatype": "isLiteral({0}) && sameTerm(DATATYPE({0}), {1})",
    "is_container_property": f'isIRI({{0}}) && REGEX(STR({{0}}), "^{RDF.replace(".", "[.]")}_[1-9][0-9]*$")',
    "__value_less": "COALESCE({0} < {1}, false)",
    "__value_equal": "COALESCE({0} <= {1} && {0} >= {1}, false)",
}

Names = Mapping[Slot, str]


def braced(opening: str, lines: Sequence[str], closing: str = "}") -> list[str]:
    if len(lines) == 1 and len(opening) + len(lines[0]) < _LINE:
        return [f"{opening} {lines[0].removesuffix(' .')} {closing}"]
    return [opening, *(f"  {line}" for line in lines), closing]


def united(groups: Sequence[Sequence[str]]) -> list[str]:
    if len(groups) == 1:
        return list(groups[0])
    lines = [
        line for number, group in enumerate(groups) for line in braced("UNION " * bool(number) + "{", group)
    ]
    return lines or ["VALUES ?none { }"]


class Writer:
    def __init__(self, document: Document, prefixed: bool) -> None:
        self._spell = document.term if prefixed else document.terms.text
        self._document = document
        self.spelled: dict[Term, str] = {}
        """The constants that were written."""
        self.rows = 0
        self._tables: dict[int, tuple[object, list[str]]] = {}

    def constant(self, term: Term) -> str:
        if term not in self.spelled:
            self.spelled[term] = f"<{BLANK}{-term}>" if term < 0 else sparql_safe(self._spell(term))
        return self.spelled[term]

    def fresh(self, stem: str) -> str:
        return self._document.term(self._document.terms.unknown(stem))

    def test(self, test: Atom, names: Names) -> str:
        name, slots = test
        condition = _TESTS[name.removeprefix("not ")].format(*(self.slot(slot, names) for slot in slots))
        if name.startswith("not "):
            condition = f"!({condition})" if "&&" in condition else f"!{condition}".removeprefix("!!")
        return f"FILTER({condition})"

    def join(self, unions: Sequence[Union], wanted: Collection[str], names: Names) -> list[str]:
        if all(map(_is_one_pattern, unions)):
            return [line for union in unions for line in self._union(union, names)]
        return self._parts(planned(unions, wanted), names)

    def _parts(self, parts: Sequence[Union | Subquery], names: Names) -> list[str]:
        lines = []
        for part in parts:
            if isinstance(part, Subquery):
                lines += self._subquery(part.variables, self._parts(part.parts, names), names)
            elif len(parts) == 1 or _is_one_pattern(part):
                lines += self._union(part, names)
            else:
                # A store would otherwise go through the tables once for each row that it has so far.
                lines += self._subquery(part.variables, self._union(part, names), names)
        return lines

    def _subquery(self, variables: Sequence[str], lines: Sequence[str], names: Names) -> list[str]:
        if not variables:
            return braced(f"{{ SELECT (1 AS {self.fresh('found')}) {{", lines, "} LIMIT 1 }")
        return braced(f"{{ SELECT DISTINCT {' '.join(names[each] for each in variables)} {{", lines, "} }")

    def _union(self, union: Union, names: Names) -> list[str]:
        shown = [names[variable] for variable in union.variables]
        return united([self._option(option, shown) for option in union.options])

    def _option(self, option: Option, shown: Sequence[str]) -> list[str]:
        names: dict[Slot, str] = {}
        fixed, copies = {}, []
        for slot, name in zip(option.head, shown, strict=True):
            if isinstance(slot, int):
                fixed[name] = slot
            elif names.setdefault(slot, name) != name:
                copies.append(f"BIND({names[slot]} AS {name})")
        option = _with_path(option, self._document.terms.text)
        patterns = [part for part in option.parts if isinstance(part, Pattern)]
        unions = [part for part in option.parts if isinstance(part, Union)]
        tested = [slot for _, slots in option.tests for slot in slots]
        uses = Counter([*option.columns, *(slot for pattern in patterns for slot in pattern)])
        for _, verb, value in patterns:
            if isinstance(verb, str) and verb not in names:
                names[verb] = self.fresh("p")
            if value in option.columns and value not in names and self._verb(verb, names) == "a":
                names[value] = self.fresh("class")
        held = [
            *(slot for pattern in patterns for slot in pattern),
            *(v for u in unions for v in u.variables),
        ]
        for variable in (*held, *tested):
            if isinstance(variable, str) and variable not in names:
                is_lone = uses[variable] == 1 and not unions and variable not in tested
                names[variable] = "[]" if is_lone else self.fresh("v")

        lines = self.values([names[column] for column in option.columns], option.rows)
        for s, p, o in patterns:
            lines.append(f"{self.slot(s, names)} {self._verb(p, names)} {self.slot(o, names)} .")
        lines += self.join(unions, {str(slot) for slot in (*option.head, *tested)}, names)
        tests = []
        for test in option.tests:
            term, datatype = test[1][0], test[1][-1]
            if test[0] == "has_datatype" and isinstance(datatype, str) and datatype not in held:
                lines.append(f"BIND(DATATYPE({self.slot(term, names)}) AS {names[datatype]})")
                held.append(datatype)
                test = "is_literal", (term,)
            tests.append(self.test(test, names))
        binds = [f"BIND({self.constant(term)} AS {name})" for name, term in fixed.items()]
        return [*lines, *binds, *copies, *tests]

    def values(self, columns: Sequence[str], rows: Sequence[Sequence[Term]]) -> list[str]:
        if not columns:
            return []
        self.rows += len(rows)
        form = "{}" if len(columns) == 1 else "({})"
        if id(rows) not in self._tables:
            texts = sorted(" ".join(map(self.constant, row)) for row in rows)
            # The rows are held, so that their id is not used again.
            self._tables[id(rows)] = rows, _wrapped(map(form.format, texts))
        return braced(f"VALUES {form.format(' '.join(columns))} {{", self._tables[id(rows)][1])

    def slot(self, slot: Slot, names: Names) -> str:
        return self.constant(slot) if isinstance(slot, int) else names[slot]

    def _verb(self, verb: Slot | Path, names: Names, within: str = "") -> str:
        if isinstance(verb, str):
            return names[verb]
        if isinstance(verb, int):
            return "a" if self._document.verb(verb) == "a" else self.constant(verb)
        operator = verb.operator
        parts = [self._verb(part, names, operator) for part in verb.parts]
        text = (
            f"^{parts[0]}"
            if operator == "^"
            else parts[0] + operator
            if len(parts) == 1
            else operator.join(parts)
        )
        return f"({text})" if within and _TIGHTNESS[operator] <= _TIGHTNESS[within] else text


def _wrapped(words: Iterable[str]) -> list[str]:
    lines: list[str] = []
    for word in words:
        if lines and len(lines[-1]) + len(word) < _LINE:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def _is_a_path(option: Option) -> bool:
    """Whether its table only lists a few properties."""
    if len(option.columns) != 1 or len(option.rows) > _MOST_IN_A_PATH or option.columns[0] in option.head:
        return False
    return any(isinstance(part, Pattern) and part.verb == option.columns[0] for part in option.parts)


def _with_path(option: Option, text: Callable[[Term], str]) -> Option:
    if not _is_a_path(option):
        return option
    properties = sorted((term for (term,) in option.rows), key=text)
    path = Path("|", tuple(properties))
    parts = [part._replace(verb=path) for part in option.parts if isinstance(part, Pattern)]
    return Option(option.head, parts, option.tests)


def _is_one_pattern(union: Union) -> bool:
    if len(union.options) != 1:
        return False
    (option,) = union.options
    return (
        len({slot for slot in option.head if isinstance(slot, str)}) == len(option.head)
        and [isinstance(part, Pattern) for part in option.parts] == [True]
        and not option.tests
        and (not option.columns or _is_a_path(option))
    )
