"""Programs with one rule dropped, or with two arguments of one atom or term swapped."""

from itertools import combinations
from typing import NamedTuple

from clingo import ast


class Mutant(NamedTuple):
    program: str
    line: int
    change: str
    text: str

    def __str__(self):
        return f"{self.program}.lp:{self.line} {self.change}"


def mutants(path):
    text = path.read_text(encoding="utf-8")
    starts = [0]
    for line in text.encode().splitlines(keepends=True):
        starts.append(starts[-1] + len(line))

    def span(node):
        return [starts[place.line - 1] + place.column - 1 for place in node.location]

    def piece(start, end=None):
        return text.encode()[start:end].decode()

    statements = []
    ast.parse_string(text, statements.append)
    for rule in statements:
        if rule.ast_type not in (ast.ASTType.Rule, ast.ASTType.Minimize):
            continue
        line, (start, end) = rule.location.begin.line, span(rule)
        if rule.ast_type == ast.ASTType.Minimize:  # its location is that of one element
            start, end = starts[line - 1], starts[line]
        yield Mutant(path.stem, line, "dropped", piece(0, start) + piece(end))
        for function in _functions(rule):
            places = list(map(span, function.arguments))
            pairs = [(a, b) for a, b in combinations(places, 2) if piece(*a) != piece(*b)]
            for a, b in pairs:
                swapped = piece(0, a[0]) + piece(*b) + piece(a[1], b[0]) + piece(*a) + piece(b[1])
                yield Mutant(path.stem, line, f"{piece(*a)} and {piece(*b)} swapped in {function}", swapped)


def _functions(rule):
    found = []

    class Collecting(ast.Transformer):
        def visit_Function(self, function):
            found.append(function)
            self.visit_children(function)
            return function

    Collecting()(rule)
    return found
