"""A whole query, rewritten: its branches, its columns, and what it assumes."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from contextlib import suppress
from copy import copy

from logic_lgg.context import Call
from logic_lgg.errors import RuleError
from logic_lgg.formats.writing import Document
from logic_lgg.formats.writing.queries import prologue
from logic_lgg.model import Budget, Description, Triple, merged_prefixes, unknowns_of
from logic_lgg.model.progress import progress
from logic_lgg.model.unions import column_names
from logic_lgg.rewriting.branch import Branch, Filter
from logic_lgg.rewriting.steps import slot_of
from logic_lgg.rewriting.tables import Table, with_tables
from logic_lgg.rewriting.theory import theory_for
from logic_lgg.rewriting.writing import BLANK, Writer, braced, united

__all__ = ["Rewriting"]

_MOST_NAMED = 5
_NARROWED = (
    ", and that the ontology's classes, properties and annotations are neither subjects nor values in the "
    "data, except as types"
)


class Rewriting:
    """Raises a RuleError that names the rule if there is none. Unless `prefixed`, IRIs stand in full."""

    def __init__(
        self,
        call: Call,
        branches: Sequence[Description],
        data: Iterable[Triple] = (),
        filters: Sequence[Sequence[Filter]] = (),
        *,
        prefixed: bool = True,
        budget: Budget | None = None,
    ) -> None:
        # There is no query before it is finished, so the time that a search has used up does not count.
        call = copy(call)
        call.budget = budget or Budget()
        knowledge, terms, first = call.knowledge, call.terms, branches[0]
        named = column_names(first, terms) if first.columns else Document(first, terms).columns
        self._columns = [terms.unknown(name) for name in named]
        with progress("rewriting"):
            self._theory = theory_for(call, data)
            self._branches = self._rewritten(branches, filters, call)
        triples = [triple for branch in self._branches for triple in branch.triples]
        of_rules = Description((), prefixes=knowledge.rules.prefixes)
        prefixes = merged_prefixes([*branches, *knowledge.ontologies, of_rules])
        self._document = Document(Description(triples, tuple(self._columns), "", prefixes), terms)
        self._writer = Writer(self._document, prefixed)
        self._names = {
            slot_of(term): self._document.term(term) for term in (*self._columns, *unknowns_of(triples))
        }
        self.columns = list(map(self._document.name, self._columns))
        self.lines = self._body()
        """What stands between the braces of WHERE."""

    def _rewritten(
        self, branches: Sequence[Description], filters: Sequence[Sequence[Filter]], call: Call
    ) -> list[Branch]:
        def rewritten(branch: Description, table: Table, own: Sequence[Filter] = ()) -> Branch:
            return Branch(branch, table, own, self._columns, self._theory, call)

        if not any(filters) and len(tabled := with_tables(branches, call.terms)) < len(branches):
            with suppress(RuleError):  # a variable can meet a rule that none of the constants does
                return [rewritten(*each) for each in tabled]
        pairs = zip(branches, filters or [()] * len(branches), strict=True)
        return [rewritten(branch, Table(), own) for branch, own in pairs]

    @property
    def text(self) -> str:
        comment = textwrap.wrap(self._assumption(), 98, break_long_words=False, break_on_hyphens=False)
        selected = " ".join(f"?{column}" for column in self.columns)
        return "".join(
            [
                *(f"# {line}\n" for line in comment),
                *prologue(self._document, list(self._writer.spelled.values())),
                f"SELECT DISTINCT {selected} WHERE {{\n" if selected else "ASK {\n",
                *(f"  {line}\n" for line in self.lines),
                "}\n",
            ]
        )

    @property
    def sizes(self) -> dict[str, int]:
        unions = [union for branch in self._branches for union in branch.unions]
        alternatives = sum(len(union.options) for union in unions)
        return {"patterns": len(unions), "alternatives": alternatives, "rows": self._writer.rows}

    @property
    def status(self) -> str:
        counted = [f"{n:,} {unit[:-1] if n == 1 else unit}" for unit, n in self.sizes.items()]
        return f"rewritten as {counted[0]} in {counted[1]}" + f", with {counted[2]} of VALUES" * bool(
            self._writer.rows
        )

    def _assumption(self) -> str:
        schema = self._theory.schema
        names = sorted(map(self._document.term, schema.properties))
        names += sorted(f"members of {self._document.term(term)}" for term in schema.classes if term >= 0)
        if not names:
            return ""
        if len(names) > _MOST_NAMED:
            names = ["axioms of RDFS or OWL", *(name for name in names if _is_unexpected(name))]
        is_narrowed = any(union.is_narrowed for branch in self._branches for union in branch.unions)
        narrowed = _NARROWED * is_narrowed
        return f"Assumes that the data adds no schema triples to the ontology ({', '.join(names)}){narrowed}."

    def _body(self) -> list[str]:
        """Answers that are blank nodes of the ontology get their kind back, once they are distinct."""
        blank = {
            slot_of(column): self._writer.fresh("node")
            for place, column in enumerate(self._columns)
            if any(branch.may_be_blank(branch.head[place]) for branch in self._branches)
        }
        outer, self._names = self._names, self._names | blank
        lines = united([self._group(branch) for branch in self._branches])
        if not blank:
            return lines
        inner = " ".join(self._names[slot_of(column)] for column in self._columns)
        lines = braced(f"{{ SELECT DISTINCT {inner} {{", lines, "} }")
        for column, name in blank.items():
            test = f'isIRI({name}) && STRSTARTS(STR({name}), "{BLANK}")'
            node = f'BNODE(CONCAT("o", STRAFTER(STR({name}), "{BLANK}")))'
            lines += [f"BIND(IF({test},", f"    {node}, {name}) AS {outer[column]})"]
        return lines

    def _group(self, branch: Branch) -> list[str]:
        writer, names = self._writer, self._names
        lines = writer.join(branch.unions, {str(slot_of(term)) for term in branch.wanted}, names)
        if table := writer.values([names[slot_of(v)] for v in branch.table.variables], branch.table.rows):
            # BIND may not set a variable that its group has already.
            lines = table + (braced("{", lines) if any(line.startswith("BIND") for line in lines) else lines)
        for value, column in zip(branch.head, self._columns, strict=True):
            if value is not None and value != column:
                lines.append(f"BIND({writer.slot(slot_of(value), names)} AS {names[slot_of(column)]})")
        return lines + [writer.test(test, names) for test in branch.tests]


def _is_unexpected(name: str) -> bool:
    """Whether a reader would not take a triple with this property or type for an axiom."""
    return name == "owl:sameAs" or not name.removeprefix("members of ").startswith(("rdf:", "rdfs:", "owl:"))
