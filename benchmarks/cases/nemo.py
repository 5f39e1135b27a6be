"""Saturates N-Triples with Nemo, from one of our rule sets: python -m benchmarks.cases.nemo RULES.rls

`translated` writes that file beforehand, so that the timed process does nothing but run Nemo.
"""

from __future__ import annotations

import sys

OUTPUT = "saturated.nt"


def translated(rule_set: str, data: str) -> str:
    """A rule set without negation, builtins or comparisons, in Nemo's syntax."""
    from logic_lgg.programs import RuleLibrary
    from logic_lgg.programs.datalog import Argument, Atom, Constant, Variable

    def term(argument: Argument) -> str:
        assert isinstance(argument, Constant | Variable)
        return argument.text if isinstance(argument, Constant) else f"?{argument.name}"

    def atom(item: Atom) -> str:
        return f"{item.predicate}({', '.join(map(term, item.arguments))})"

    program = RuleLibrary().entailment(rule_set)
    assert program.clauses and not program.builtins
    lines = [f'@import triple :- ntriples {{ resource = "{data}" }} .']
    for clause in program.clauses:
        assert not clause.negative and not clause.comparisons
        body = ", ".join(map(atom, clause.positive))
        lines.append(f"{atom(clause.head)} :- {body} ." if body else f"{atom(clause.head)} .")
    lines.append(f'@export triple :- ntriples {{ resource = "{OUTPUT}" }} .')
    return "\n".join(lines) + "\n"


def main(rules: str) -> None:
    from nmo_python import NemoEngine, NemoOutputManager, load_file

    engine = NemoEngine(load_file(rules))
    engine.reason()
    engine.write_result("triple", NemoOutputManager(".", overwrite=True))


if __name__ == "__main__":
    main(sys.argv[1])
