"""How much of a template a more general query keeps.

Each stated pattern counts the same. A part of its worth lies in its constants, a part in its own property or
class, and the rest in what follows from it, which a more general pattern may keep. So `?x a :Work` keeps some
of `?x a :Film`, and `?s ?p ?o` keeps nothing.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from logic_lgg.formats.writing.ordering import RDF_TYPE
from logic_lgg.model import Term, Terms, Triple, is_iri
from logic_lgg.model.spelling import RDFS
from logic_lgg.tasks.cluster.generals import General
from logic_lgg.tasks.cluster.saturations import Saturations

__all__ = ["Vocabulary", "Worth"]

_OF_CONSTANTS = 0.2
_OF_CONSEQUENCES = 0.6
_OF_ANY_PROPERTY = 0.5
_FOREIGN = 0.05
"""The weight of a term from a namespace that no query uses, such as that of an upper ontology."""
_TRUE_OF_ALL = ("<http://www.w3.org/2002/07/owl#Thing>", f"<{RDFS}Resource>")
_LOCAL_NAME = re.compile(r"[^/#:]*\Z")


class Vocabulary:
    """The properties and classes that the log's authors would know."""

    def __init__(self, stated: Iterable[Triple], terms: Terms) -> None:
        self.rdf_type = terms.constant(RDF_TYPE)
        self._terms = terms
        self._weights = dict.fromkeys(map(terms.constant, _TRUE_OF_ALL), 0.0)
        self._namespaces = {self._namespace(term) for term in set(map(self.said_by, stated)) if is_iri(term)}

    def said_by(self, triple: Triple) -> Term:
        """Its class if it names one, and else its property."""
        return triple[2] if triple[1] == self.rdf_type and triple[2] >= 0 else triple[1]

    def weight(self, derived: Triple) -> float:
        term = self.said_by(derived)
        if not is_iri(term) or term == self.rdf_type:
            return 0
        if term not in self._weights:
            self._weights[term] = 1 if self._namespace(term) in self._namespaces else _FOREIGN
        return self._weights[term]

    def _namespace(self, iri: Term) -> str:
        return _LOCAL_NAME.sub("", self._terms.text(iri))


class Worth:
    """Each triple and each constant of one template is a bit, so that what a query keeps is a number."""

    def __init__(
        self, general: General, triples: Sequence[Triple], saturations: Saturations, words: Vocabulary
    ) -> None:
        """`triples` are the stated ones and some that follow."""
        self.general = general
        self.triples = triples
        self.count = general.template.count
        stated = general.stated
        useful = [t for t in triples if t[1] >= 0 and (t in stated or words.weight(t))]
        follows = {t: [one for one in saturations.of([t]) if one in useful] for t in useful}
        worths: dict[Triple | Term, float] = dict.fromkeys(useful, 0)
        unexplained = set(useful).difference(*(follows.get(triple, ()) for triple in stated))
        for triple in stated:
            constants = [end for end in triple[::2] if end >= 0 and end != words.said_by(triple)]
            for constant in constants:
                worths[constant] = worths.get(constant, 0) + _OF_CONSTANTS / len(constants)
            if triple in follows:
                derived = [one for one in follows[triple] if one not in stated]
                if triple[1] == words.rdf_type:  # what the classes of the members have in common
                    derived += [one for one in useful if one in unexplained and one[:2] == triple[:2]]
                rest, weights = 1 - _OF_CONSTANTS * bool(constants), list(map(words.weight, derived))
                worths[triple] += rest
                for one, weight in zip(derived, weights, strict=True):
                    part = rest * _OF_CONSEQUENCES * weight / max(sum(weights), 1)
                    worths[one] += part
                    worths[triple] -= part
        self.total = sum(worths.values())
        if self.total:  # only the template's own view keeps a pattern whose property is a variable
            self.total += _OF_ANY_PROPERTY * sum(p < 0 for _, p, _ in stated)
        self._worths = list(worths.values())
        self._shares: dict[int, float] = {}
        self.bits = {thing: 1 << place for place, thing in enumerate(worths)}
        self.kept_by = {t: sum(self.bits[one] for one in {t, *follows[t]}) for t in useful}
        """The bits that a pattern keeps if it has this triple's property or class."""
        self.around: dict[Term, list[Triple]] = defaultdict(list)
        for triple in useful:
            for end in dict.fromkeys(triple[::2]):
                self.around[end].append(triple)

    def share(self, bits: int) -> float:
        if bits not in self._shares:
            kept = sum(worth for place, worth in enumerate(self._worths) if bits >> place & 1)
            self._shares[bits] = kept / self.total
        return self._shares[bits]
