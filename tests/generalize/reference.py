"""The definitions, naive and apart from the product. A term is a string; unknowns start with `?`."""

from itertools import product

TYPE, SC, SP, DOMAIN, RANGE = "rdf:type", "rdfs:subClassOf", "rdfs:subPropertyOf", "rdfs:domain", "rdfs:range"


def unknown(term):
    return term.startswith("?")


def literal(term):
    return term.startswith('"')


def _consequences(first, second):
    (a, p, b), (s, q, o) = first, second
    if p == DOMAIN and q == a:
        yield s, TYPE, b
    if p == RANGE and q == a:
        yield o, TYPE, b
    if p == SP and q == a:
        yield s, b, o
    if p == SP and s == b and q in (SP, DOMAIN, RANGE):
        yield a, q, o
    if q == SC and s == b and p in (TYPE, SC, DOMAIN, RANGE):
        yield a, p, o


def closure(triples):
    known = set(triples)
    while new := {t for pair in product(known, repeat=2) for t in _consequences(*pair)} - known:
        known |= new
    return known


def saturation(triples, ontology=(), query=False):
    follows = closure(triples) | (closure({*triples, *ontology}) - closure(ontology))
    if query:
        follows = {t for t in follows if not literal(t[0]) and not literal(t[1])}
    return follows | set(triples)


def pair(left, right):
    return left if left == right and not unknown(left) else f"?({left} {right})"


def cover(left, right, query=False):
    """Of graphs it is taken over generalized triples, with a blank twin for a literal in subject place."""
    triples = set()
    for a, b in product(left, right):
        if query:
            triples.add(tuple(map(pair, a, b)))
        elif a[1] == b[1] and not unknown(a[1]) and not literal(a[1]):
            s, p, o = map(pair, a, b)
            s = f"?{s}" if literal(s) else s
            triples |= {(s, p, o), (s, p, f"?{o}" if literal(o) else o)}
    return triples


def maps_into(pattern, target, fixed=None):
    def matches(triple, images):
        for candidate in target:
            extended = dict(images)
            if all(
                extended.setdefault(term, image) == image if unknown(term) else term == image
                for term, image in zip(triple, candidate, strict=True)
            ):
                yield extended

    def solve(rest, images):
        for part in _components(rest, images):
            first, options = min(((t, list(matches(t, images))) for t in part), key=lambda each: len(each[1]))
            if not any(solve([t for t in part if t != first], option) for option in options):
                return False
        return True

    return solve(sorted(pattern), fixed or {})


def _components(triples, images):
    parts = []
    for triple in triples:
        free = {term for term in triple if unknown(term) and term not in images}
        joined = [part for part in parts if part[0] & free]
        parts = [part for part in parts if not part[0] & free]
        parts.append((free.union(*(p[0] for p in joined)), [triple, *(t for p in joined for t in p[1])]))
    return sorted((part[1] for part in parts), key=len)
