"""Writes Datalog values as clingo source, with each RDF constant as its code, or as a string without `terms`.

>>> from logic_lgg.programs.datalog import Constant
>>> head = Atom("p", (Compound("pair", (Variable("X"), Constant("<urn:a>"))),))
>>> clause_text(Clause(head, positive=(Atom("q", (Variable("X"),)),), negative=(Atom("r", ()),)), Terms())
'p(pair(X,0)) :- q(X), not r.'
"""

from __future__ import annotations

from logic_lgg.model.terms import Terms
from logic_lgg.programs.datalog import Argument, Atom, Clause, Compound, Variable
from logic_lgg.programs.strings import quoted

__all__ = ["atom_text", "clause_text"]


def clause_text(clause: Clause, terms: Terms | None) -> str:
    body = [atom_text(atom, terms) for atom in clause.positive]
    body += (f"not {atom_text(atom, terms)}" for atom in clause.negative)
    body += (f"{_text(c.left, terms)} {c.operator} {_text(c.right, terms)}" for c in clause.comparisons)
    head = atom_text(clause.head, terms)
    return f"{head} :- {', '.join(body)}." if body else f"{head}."


def atom_text(atom: Atom, terms: Terms | None) -> str:
    return _text(Compound(atom.predicate, atom.arguments), terms)


def _text(argument: Argument, terms: Terms | None) -> str:
    if isinstance(argument, Variable):
        return argument.name
    if isinstance(argument, int):
        return str(argument)
    if not isinstance(argument, Compound):
        return quoted(argument.text) if terms is None else str(terms.constant(argument.text))
    inner = ",".join(_text(part, terms) for part in argument.arguments)
    if argument.name:
        return f"{argument.name}({inner})" if inner else argument.name
    return f"({inner},)" if len(argument.arguments) == 1 else f"({inner})"
