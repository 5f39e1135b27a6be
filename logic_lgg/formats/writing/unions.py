"""A union of conjunctive queries in SPARQL. What all branches share is written once."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from logic_lgg.formats.writing.document import Document
from logic_lgg.formats.writing.escaping import printable, sparql_safe
from logic_lgg.formats.writing.graphs import spellings, statements
from logic_lgg.formats.writing.ordering import reading_order
from logic_lgg.model import Description, Term, Terms, Triple, merged_prefixes
from logic_lgg.model.unions import column_names, unbound_positions

__all__ = ["UnionDocument", "sparql_union"]

_LINE = 100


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


@dataclass
class _Group:
    """Branches that differ only in the constants of their heads."""

    triples: list[Triple]
    """With a column's variable in place of its constant."""
    copies: list[tuple[Term, Term]]
    """The columns that repeat another variable in these branches alone."""
    fixed: list[Term]
    rows: list[list[Term]] = field(default_factory=list)


def sparql_union(branches: Sequence[Description], terms: Terms) -> Iterator[str]:
    union = UnionDocument(branches, terms)
    whole = union.whole

    def spell(term: Term) -> str:
        return sparql_safe(whole.term(term))

    nodes, verbs = spellings(whole, spell, lambda term: sparql_safe(whole.verb(term)))
    verbs |= {column: spell(column) for column in union.columns}
    sources = [_repeated(union, position) for position in range(len(union.columns))]
    selected = " ".join(
        spell(column) if source is None else f"({spell(source)} AS {spell(column)})"
        for column, source in zip(union.columns, sources, strict=True)
    )
    groups = _groups(union, [position for position, source in enumerate(sources) if source is None])

    def patterns(triples: Iterable[Triple], margin: str) -> str:
        return "".join(statements(list(triples), nodes, verbs, whole, margin=margin, gap=""))

    def block(group: _Group, shared: Container[Triple], margin: str) -> str:
        lines = _values(group, spell) if group.fixed else []
        own = patterns((triple for triple in group.triples if triple not in shared), margin)
        copies = (f"{margin}BIND({spell(source)} AS {spell(column)})\n" for column, source in group.copies)
        return "".join([*(f"{margin}{line}\n" for line in lines), own, *copies])

    prefixes = union.prefixes()
    yield from (f"PREFIX {name}: <{sparql_safe(printable(iri))}>\n" for name, iri in prefixes.items())
    yield "\n" * bool(prefixes) + (f"SELECT DISTINCT {selected} WHERE {{\n" if selected else "ASK {\n")
    if len(groups) == 1:
        yield block(groups[0], (), "  ")
    else:
        # A BIND sees only the patterns of its own group.
        shared = set.intersection(*(set() if group.copies else set(group.triples) for group in groups))
        yield patterns(filter(shared.__contains__, groups[0].triples), "  ")
        for number, group in enumerate(groups):
            text = block(group, shared, "    ")
            inside = f"\n{text}  " if text.count("\n") > 1 else f" {text.strip().removesuffix(' .')} "
            yield f"  {'UNION ' * bool(number)}{{{inside}}}\n"
    yield "}\n"


def _groups(union: UnionDocument, positions: Sequence[int]) -> list[_Group]:
    groups: dict[object, _Group] = {}
    for head, body in zip(union.heads, union.bodies, strict=True):
        pairs = [(union.columns[i], value) for i in positions if (value := head[i]) is not None]
        fixed = {column: value for column, value in pairs if value >= 0}
        copies = [(column, value) for column, value in pairs if column != value < 0]
        lift = {value: column for column, value in reversed(fixed.items())}.get
        triples = [(lift(s, s), lift(p, p), lift(o, o)) for s, p, o in body]
        key = frozenset(triples), tuple(copies), tuple(fixed)
        groups.setdefault(key, _Group(triples, copies, list(fixed))).rows.append(list(fixed.values()))
    return list(groups.values())


def _values(group: _Group, spell: Callable[[Term], str]) -> list[str]:
    form = "{}" if len(group.fixed) == 1 else "({})"
    names, *rows = (form.format(" ".join(map(spell, row))) for row in (group.fixed, *group.rows))
    line = f"VALUES {names} {{ {' '.join(rows)} }}"
    return [line] if len(line) <= _LINE else [f"VALUES {names} {{", *(f"  {row}" for row in rows), "}"]


def _repeated(union: UnionDocument, position: int) -> Term | None:
    """An earlier column that has the same value in every branch."""
    same = (i for i in range(position) if all(head[i] == head[position] for head in union.heads))
    return next((union.columns[i] for i in same), None)
