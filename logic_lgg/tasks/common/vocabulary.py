"""Which classes and properties are more specific than which, by the rules and the schema."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from logic_lgg.context import Call
from logic_lgg.formats.writing.naming import local_name
from logic_lgg.generalize.rooted.links import OBJECT, SUBJECT
from logic_lgg.model import Description, Term, Triple, is_iri
from logic_lgg.model.spelling import OWL, RDF, RDFS
from logic_lgg.tasks.common.paths import ANY, Label, Path

__all__ = ["Vocabulary"]

_SCHEMA = (
    *(RDFS + name for name in ("subClassOf", "subPropertyOf")),
    *(OWL + name for name in ("equivalentClass", "equivalentProperty", "inverseOf")),
)
_UNIVERSAL = (RDFS + "Resource", OWL + "Thing", OWL + "NamedIndividual")


class Vocabulary:
    """Learns about a term by saturating one triple that uses it."""

    def __init__(self, call: Call, data: Sequence[Triple], roots: Collection[Term]) -> None:
        self._call = call
        self._typing: Label = (call.terms.iri(RDF + "type"), OBJECT)
        self._universal = set(map(call.terms.iri, _UNIVERSAL))
        schema, given = set(map(call.terms.iri, _SCHEMA)), set(roots)
        self._schema = [triple for triple in data if triple[1] in schema]
        self._namespaces = Counter(self._namespace(p) for s, p, _ in data if s in given)
        self._members = Counter(o for _, p, o in data if p == self._typing[0])
        self._wider_classes: dict[Term, set[Term]] = {}
        self._wider_labels: dict[Label, set[Label]] = {}
        self._narrower_classes: dict[Term, set[Term]] = defaultdict(set)
        self._narrower_labels: dict[Label, set[Label]] = defaultdict(set)

    def is_class(self, path: Path) -> bool:
        return path.labels[-1] == self._typing

    def breadth(self, path: Path) -> int:
        """How many members the class at its end has; 0 for any other path."""
        return self._members[path.end] if path.end is not None and self.is_class(path) else 0

    def is_abstract(self, label: Label) -> bool:
        """Whether a narrower property has been met."""
        return label[0] == ANY or bool(self._narrower_labels[label] - self._wider_labels[label])

    def most_specific(self, paths: dict[Path, int]) -> dict[Path, int]:
        """Without those that another of them gives by one narrower term, or that hold of anything."""
        self._learn(paths)
        return {
            path: bits
            for path, bits in paths.items()
            if not (self.is_class(path) and path.end in self._universal)
            and not any(map(paths.__contains__, self._narrowed(path)))
        }

    def _narrowed(self, path: Path) -> Iterator[Path]:
        labels, end = path
        for at, label in enumerate(labels):
            for other in self._narrower_labels[label]:
                yield Path((*labels[:at], other, *labels[at + 1 :]), end)
        if self.is_class(path) and end is not None:
            yield from (Path(labels, other) for other in self._narrower_classes[end])

    def _learn(self, paths: Iterable[Path]) -> None:
        fresh, typing = self._call.terms.unknown, self._typing[0]
        labels = {label for path in paths for label in path.labels} - self._wider_labels.keys()
        classes = {
            p.end for p in paths if self.is_class(p) and p.end is not None
        } - self._wider_classes.keys()
        members = {fresh(): class_ for class_ in sorted(classes)}
        links = {(fresh(), fresh()): label for label in sorted(labels) if label[0] != ANY}
        self._wider_classes |= {class_: set() for class_ in classes}
        self._wider_labels |= {label: {(ANY, label[1])} - {label} for label in labels}
        probes = [(node, typing, class_) for node, class_ in members.items()]
        probes += [(a, p, b) if end == OBJECT else (b, p, a) for (a, b), (p, end) in links.items()]
        for s, p, o in self._call.saturate(Description([*probes, *self._schema])).triples if probes else ():
            if p == typing and s in members:
                self._wider_classes[members[s]].add(o)
            for ends, end in (((s, o), OBJECT), ((o, s), SUBJECT)):
                if ends in links:
                    self._wider_labels[links[ends]].add((p, end))
        # Of two that mean the same, one counts as the narrower.
        for class_, wider in self._wider_classes.items():
            for other in wider:
                if class_ not in self._wider_classes.get(other, ()) or self._key(class_) < self._key(other):
                    self._narrower_classes[other].add(class_)
        for label, above in self._wider_labels.items():
            for one in above:
                is_same = label in self._wider_labels.get(one, ())
                if not is_same or (-label[1], self._key(label[0])) < (-one[1], self._key(one[0])):
                    self._narrower_labels[one].add(label)

    def _key(self, term: Term) -> tuple[int, str]:
        """The namespaces that the resources use most come first."""
        return -self._namespaces[self._namespace(term)], self._call.terms.text(term)

    def _namespace(self, term: Term) -> str:
        iri = self._call.terms.text(term)[1:-1] if is_iri(term) else ""
        return iri.removesuffix(local_name(iri))
