"""The equivalences as the paper defines them, over all pairs of nodes."""

from itertools import product


def equivalence(triples, kind, depth, rdf_type, schema):
    """The set of equivalent pairs of data nodes."""
    kept = {p for _, p, _ in triples} | {o for _, p, o in triples if p == rdf_type or p in schema}
    kept |= {s for s, p, _ in triples if p in schema}
    nodes = {node for s, _, o in triples for node in (s, o)} - kept
    data = [(s, p, o) for s, p, o in triples if p != rdf_type and p not in schema]
    types = {n: {o for s, p, o in triples if (s, p) == (n, rdf_type)} for n in nodes}
    untyped = {n for n in nodes if not (kind.startswith("typed-") and types[n])}
    by_types = {(a, b) for a, b in product(nodes - untyped, repeat=2) if types[a] == types[b]}
    outgoing = {n: {(p, o) for s, p, o in data if s == n} for n in untyped}
    incoming = {n: {(p, s) for s, p, o in data if o == n} for n in untyped}
    pairs = set(product(untyped, repeat=2))

    base = kind.removeprefix("typed-")
    if base in ("weak", "strong"):
        source, target = _cliques(outgoing), _cliques(incoming)
        strong = {(a, b) for a, b in pairs if (source[a], target[a]) == (source[b], target[b])}
        shared = {(a, b) for a, b in pairs if source[a] & source[b] or target[a] & target[b]}
        return by_types | (strong if base == "strong" else _transitive(strong | shared))

    sides = {"fw": [outgoing], "bw": [incoming], "fb": [outgoing, incoming]}[base]
    for _ in range(len(nodes) if depth is None else depth):
        known = pairs | by_types | {(n, n) for n in kept}
        pairs = {
            (a, b)
            for a, b in pairs
            if all(_matched(side[x], side[y], known) for side in sides for x, y in ((a, b), (b, a)))
        }
    return by_types | pairs


def _matched(edges, others, known):
    return all(any(p == q and (m, n) in known for q, n in others) for p, m in edges)


def _cliques(edges):
    related = _transitive({(p, q) for own in edges.values() for (p, _), (q, _) in product(own, repeat=2)})
    return {node: {q for p, q in related if p in dict(own)} for node, own in edges.items()}


def _transitive(pairs):
    while more := {(a, d) for a, b in pairs for c, d in pairs if b == c} - pairs:
        pairs = pairs | more
    return pairs
