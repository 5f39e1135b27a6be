"""A union of conjunctive queries in SPARQL. What all branches share is written once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.escaping import printable, sparql_safe
from logic_lgg.formats.writing.graphs import spellings, statements
from logic_lgg.formats.writing.ordering import reading_order
from logic_lgg.model import Description, Term, Terms, Triple, merged_prefixes
from logic_lgg.model.unions import column_names, unbound_positions

__all__ = ["UnionDocument", "sparql_union"]


class UnionDocument:
    """The branches over one set of variables, in which a column's variable has the column's name.

    In a head, `None` stands for unbound.
    """

    def __init__(self, branches: Sequence[Description], terms: Terms) -> None:
        self.terms = Terms(terms)
        self._variables: dict[str, Term] = {}
        self.columns: list[Term] = []
        self.heads: list[tuple[Term | None, ...]] = []
        self.bodies: list[list[Triple]] = []
        names = column_names(branches[0], terms)
        for branch in branches:
            self._add(branch, names)
        triples = list(dict.fromkeys(triple for body in self.bodies for triple in body))
        self.whole = Document(
            Description(triples, tuple(self.columns), "", merged_prefixes(branches)), self.terms
        )

    def _add(self, branch: Description, names: Sequence[str]) -> None:
        places = [self.terms.unknown(name) for name in names]
        unbound = unbound_positions(branch)
        pairs = list(zip(branch.head or (), places, strict=True))
        own = branch.renamed({term: place for term, place in reversed(pairs) if term < 0})
        document = Document(replace(own, head=tuple(places), columns=()), self.terms)
        shared = {term: self._variable(name) for term, name in document.names.items()}
        own = own.renamed(shared)
        self.columns = [shared[place] for place in places]
        self.heads.append(tuple(None if i in unbound else term for i, term in enumerate(own.head or ())))
        self.bodies.append(reading_order(own.triples, self.terms, self.columns))

    def _variable(self, name: str) -> Term:
        if name not in self._variables:
            self._variables[name] = self.terms.unknown(name)
        return self._variables[name]

    def prefixes(self) -> dict[str, str]:
        """Those that its constants need."""
        whole = self.whole
        nodes, verbs = spellings(whole, whole.term, whole.verb)
        fixed = [whole.term(term) for head in self.heads for term in head if term is not None and term >= 0]
        return whole.prefixes.used_in([*nodes.values(), *verbs.values(), *fixed])


def sparql_union(branches: Sequence[Description], terms: Terms) -> Iterator[str]:
    union = UnionDocument(branches, terms)
    whole = union.whole

    def spell(term: Term) -> str:
        return sparql_safe(whole.term(term))

    nodes, verbs = spellings(whole, spell, lambda term: sparql_safe(whole.verb(term)))
    selected = []
    bindings: list[list[str]] = [[] for _ in branches]
    for column, values in zip(union.columns, zip(*union.heads, strict=True), strict=True):
        source = _repeated(union, values, column)
        selected.append(spell(column) if source is None else f"({spell(source)} AS {spell(column)})")
        for lines, value in zip(bindings, values, strict=True):
            if source is None and value is not None and value != column:
                form = "VALUES {0} {{ {1} }}" if value >= 0 else "BIND({1} AS {0})"
                lines.append(form.format(spell(column), spell(value)))

    def block(triples: Sequence[Triple], lines: Sequence[str], margin: str) -> str:
        written = "".join(statements(triples, nodes, verbs, whole, margin=margin, gap=""))
        return written + "".join(f"{margin}{line}\n" for line in lines)

    prefixes = union.prefixes()
    yield from (f"PREFIX {name}: <{sparql_safe(printable(iri))}>\n" for name, iri in prefixes.items())
    yield "\n" * bool(prefixes) + (
        f"SELECT DISTINCT {' '.join(selected)} WHERE {{\n" if selected else "ASK {\n"
    )
    if len(branches) == 1:
        yield block(union.bodies[0], bindings[0], "  ")
    else:
        # A BIND sees only the patterns of its own group.
        binds = any(line.startswith("BIND") for lines in bindings for line in lines)
        shared = set() if binds else set(union.bodies[0]).intersection(*union.bodies)
        yield block([triple for triple in union.bodies[0] if triple in shared], [], "  ")
        for number, (body, lines) in enumerate(zip(union.bodies, bindings, strict=True)):
            text = block([triple for triple in body if triple not in shared], lines, "    ")
            inside = f"\n{text}  " if text.count("\n") > 1 else f" {text.strip().removesuffix(' .')} "
            yield f"  {'UNION ' * bool(number)}{{{inside}}}\n"
    yield "}\n"


def _repeated(union: UnionDocument, values: Sequence[Term | None], column: Term) -> Term | None:
    """The first column that has these values, if it is another one."""
    columns = zip(union.columns, zip(*union.heads, strict=True), strict=True)
    first = next(other for other, its in columns if its == values)
    return first if first != column else None
