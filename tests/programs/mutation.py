"""Real edits of a statement, made on clingo's syntax tree."""

from itertools import combinations

from clingo.ast import AST, ASTType, ComparisonOperator, Sign


def changed(node):
    """Each tree that differs from this one in one place."""
    kind = node.ast_type
    if kind == ASTType.Literal and node.atom.ast_type != ASTType.BooleanConstant:
        yield node.update(sign=Sign.NoSign if node.sign else Sign.Negation)
    elif kind == ASTType.Guard:
        yield node.update(comparison=(node.comparison + 1) % len(ComparisonOperator))
    elif kind == ASTType.Function:
        for i, j in combinations(range(len(node.arguments)), 2):
            swapped = list(node.arguments)
            swapped[i], swapped[j] = swapped[j], swapped[i]
            if len({str(swapped[i]), str(swapped[j])}) > 1:
                yield node.update(arguments=swapped)
    for key in node.child_keys:
        child = getattr(node, key)
        if isinstance(child, AST):
            yield from (node.update(**{key: each}) for each in changed(child))
        elif child is not None:
            items = list(child)
            for n, item in enumerate(items):
                if key in ("body", "condition", "elements") or kind == ASTType.Pool:
                    yield node.update(**{key: items[:n] + items[n + 1 :]})
                yield from (
                    node.update(**{key: [*items[:n], each, *items[n + 1 :]]}) for each in changed(item)
                )
