"""How much each triple of the inputs is worth saying. These weights steer the choice, never its truth."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from logic_lgg.context import Call
from logic_lgg.generalize.top.union import Flags, Floats, Ints, Union, numbered
from logic_lgg.model import Description, Term, Triple
from logic_lgg.model.spelling import OWL, RDF, RDFS

__all__ = ["ANY", "Worth"]

ANY: Term = 1 << 31
"""No term has this code. In queries, an edge with it as property lies next to every other."""

# A derived triple, by whether some input states its class or property elsewhere.
_FAMILIAR_CLASS, _FOREIGN_CLASS = 0.85, 0.3
_FAMILIAR_PROPERTY, _FOREIGN_PROPERTY = 0.6, 0.15
_FOREIGN_PROPERTY_IN_QUERY, _ANY_PROPERTY = 0.5, 0.2
_TRIVIAL_CLASS = 0.12
_ABOUT_VOCABULARY = 0.05
"""Data often carries a copy of what its classes and properties mean."""
_ONLY_INFERRED = 0.05
"""How much a node counts towards the size of its classes, if it has no stated one."""
_OF_EVERYTHING = (RDFS + "Resource", OWL + "Thing", OWL + "NamedIndividual")
_HIERARCHIES = ("subClassOf", "subPropertyOf")
_PER_CONSEQUENCE = 0.02
_HOME_NAMESPACE = 0.2


class Worth:
    """`edge` is about 1 for a stated triple with the most specific term, and 0 for one never to say."""

    def __init__(self, union: Union, stated: Flags, call: Call) -> None:
        self._union, self._call = union, call
        self.stated = stated
        self.ranges: set[tuple[Term, Term]] = set()
        """Each property with the classes that the rules give to all its values."""
        self.rdf_type = call.terms.iri(RDF + "type")
        self.is_literal = (union.term >= 0) & (union.term % 2 == 1)
        self.is_anchor = np.isin(union.term, list(union.anchors))
        self.is_shared = ((union.term >= 0) | self.is_anchor) & union.everywhere(union.term, union.node_input)
        self.is_typing = (union.property == self.rdf_type) & ~self.is_anchor[union.object]
        word = np.where(self.is_typing, union.term[union.object], union.property)
        words, self._word = numbered(word)
        self._words: list[Term] = words.tolist()
        self._usable = usable = (
            union.everywhere(2 * self._word + self.is_typing, union.edge_input)
            & ((word >= 0) & (word % 2 == 0) | np.isin(word, list(union.anchors)))
            & ~self.is_literal[union.subject]
        )
        self.is_familiar = (np.bincount(self._word, stated) > 0)[self._word]
        depth, homeliness = self._standing(np.unique(self._word[usable]))
        # Of terms that hold of the same nodes, prefer the one that implies more, then the data's own.
        ties = 1 + _PER_CONSEQUENCE * np.log2(depth) + _HOME_NAMESPACE * homeliness
        preference = (ties / ties.max(initial=1))[self._word]
        self._specificity = preference * np.where(self.is_typing, self._of_typings(depth), self._of_links())
        self._specificity[np.isin(word, list(map(call.terms.iri, _OF_EVERYTHING)))] = 0
        derived = np.where(self.is_familiar, _FAMILIAR_CLASS, _FOREIGN_CLASS)
        self.edge: Floats = usable * self._specificity * np.where(self.is_typing & ~stated, derived, 1)
        self.edge[self.is_typing & (self.edge < _TRIVIAL_CLASS)] = 0
        is_vocabulary = (np.isin(union.term, words) & (union.term >= 0))[union.subject]
        self.edge[is_vocabulary] *= _ABOUT_VOCABULARY * stated[is_vocabulary]

    def _of_links(self) -> Floats:
        is_any = self._union.property == ANY
        foreign = _FOREIGN_PROPERTY_IN_QUERY if is_any.any() else _FOREIGN_PROPERTY
        derived = np.where(self.is_familiar, _FAMILIAR_PROPERTY, foreign)
        return np.where(is_any, _ANY_PROPERTY, np.where(self.stated, 1, derived))

    def _of_typings(self, depth: Floats) -> Floats:
        """How rare and how deep a class is, beside the node's rarest and deepest."""
        union, typings = self._union, np.flatnonzero(self.is_typing)
        nodes, classes = union.subject[typings], self._word[typings]

        def share(values: Floats) -> Floats:
            most = np.zeros(len(union.term))
            np.maximum.at(most, nodes, values)
            return values / most[nodes]

        weight = np.where(union.mask(nodes[self.stated[typings]]), 1, _ONLY_INFERRED) * union.mask(nodes)
        sizes = 1 + np.bincount(classes, weight[nodes])
        information = np.log(1.2 * (1 + weight.sum()) / sizes[classes])
        worth = np.zeros(len(union.property))
        worth[typings] = np.sqrt(share(information) * share(depth[classes]))
        return worth

    def _standing(self, used: Ints) -> tuple[Floats, Floats]:
        """For each term in use, how much it implies, and the share of those terms that its namespace has."""
        index = {word: i for i in used.tolist() if self._text(word := self._words[i])}
        consequences = self._consequences(list(index))
        namespace = {word: self._text(word).replace("#", "/").rpartition("/")[0] for word in index}
        sharing = Counter(namespace.values())
        depth, homeliness = np.ones(len(self._words)), np.zeros(len(self._words))
        for word, i in index.items():
            depth[i], homeliness[i] = max(1, consequences[word]), sharing[namespace[word]] / len(index)
        return depth, homeliness

    def _consequences(self, words: Sequence[Term]) -> Counter[Term]:
        """How much follows from one use of each term, by the rules and by the inputs' own hierarchies."""
        union, terms = self._union, self._call.terms
        classes = set(union.term[union.object[self.is_typing]].tolist())
        users = {terms.unknown(): word for word in words}
        values = {terms.unknown(): word for word in words}
        uses: list[Triple] = [
            (user, self.rdf_type, word) if word in classes else (user, word, value)
            for (user, word), value in zip(users.items(), values, strict=True)
        ]
        follows = self._call.saturate(Description(uses)).triples
        self.ranges = {(values[s], o) for s, p, o in follows if p == self.rdf_type and s in values}
        counts = Counter(users[s] for s, _, _ in follows if s in users)
        above = np.concatenate([union.edges_with(terms.iri(RDFS + name)) for name in _HIERARCHIES])
        lower, numbers = np.unique(union.subject[above], return_counts=True)
        for term, number in zip(union.term[lower].tolist(), numbers.tolist(), strict=True):
            counts[term] = max(counts[term], 1 + number)
        return counts

    def best_word_for(self, edges: Ints) -> Term:
        """Of the classes, or the properties, that hold wherever that of these edges does."""
        union, is_typing = self._union, self.is_typing[edges[0]]
        rivals = np.flatnonzero(
            union.mask(union.subject[edges])[union.subject] & (self.is_typing == is_typing)
        )
        if not is_typing:
            pairs = [union.subject[some] * len(union.term) + union.object[some] for some in (rivals, edges)]
            rivals = rivals[np.isin(pairs[0], pairs[1])]
        words = self._word[rivals]
        totals = np.bincount(words, self._specificity[rivals] * self._usable[rivals])
        return self._best(np.flatnonzero(np.bincount(words) == len(edges)), totals, self._word[edges[0]])

    def _best(self, words: Ints, totals: Floats | Ints, favourite: int = -1) -> Term:
        best = words[totals[words] >= totals[words].max() * (1 - 1e-9)]
        if favourite in best:
            return self._words[favourite]
        return min((self._words[int(i)] for i in best), key=self._text)

    def _text(self, word: Term) -> str:
        return self._call.terms.text(word) if 0 <= word != ANY else ""

    def of_class(self, term: Term) -> float:
        """How specific it is, on average over its members."""
        own = self._specificity[self._union.edges_with(self.rdf_type, term)]
        return round(float(own.mean()), 9) if len(own) else 0.0

    def usual_class(self, nodes: Ints) -> Term | None:
        """The most specific class that more than half of the nodes have, unless it is trivial."""
        union = self._union
        typings = union.edges_with(self.rdf_type)
        own = typings[union.mask(nodes)[union.subject[typings]] & (union.term[union.object[typings]] >= 0)]
        members, totals = np.bincount(self._word[own]), np.bincount(self._word[own], self._specificity[own])
        usual = np.flatnonzero((2 * members > len(nodes)) & (totals > _TRIVIAL_CLASS * members))
        return self._best(usual, totals) if len(usual) else None
