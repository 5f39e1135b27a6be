"""Results that have a page of pictures, and what those show beyond the result's own triples."""

from __future__ import annotations

import logging
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from logic_lgg.errors import LggError
from logic_lgg.formats.labels import best_labels, labellings
from logic_lgg.model import Description, Term, Terms, Triple
from logic_lgg.model.threads import ONE_CALL_AT_A_TIME
from logic_lgg.results.report import Report

if TYPE_CHECKING:
    from logic_lgg.formats.pictures import View

__all__ = [
    "HINT",
    "LONG",
    "OVERVIEW",
    "Backdrop",
    "Companions",
    "Pictured",
    "attempted",
    "backdrop_of",
    "joined",
]

LONG = 100
"""Beyond so many triples, few read a result to its end."""
OVERVIEW = 25
"""The --top that is offered in its place."""
HINT = f"; for an overview, try --top {OVERVIEW}"
_NAMED = 5

P = TypeVar("P", bound="Pictured")


class Companions(NamedTuple):
    """The other results on a result's page, which opens on the first of all."""

    before: Sequence[Pictured] = ()
    after: Sequence[Pictured] = ()


@dataclass
class Backdrop:
    labels: Mapping[Term, str] = field(default_factory=dict)
    """Those that the task has looked up."""
    labels_of_origins: Mapping[Term, str] = field(default_factory=dict)
    """The same, but as costly to read as the origins."""
    labellings: Sequence[Triple] = ()
    """Triples that give labels, and are not in the inputs."""
    ontology: tuple[Description, Terms] | None = None
    compared: Sequence[Term] = ()
    """The resources that the root stands for, in the order of the origins."""
    top: int | None = None
    implied: Sequence[Triple] = ()
    """Classes that follow from the result, and make it easier to read."""
    find_companions: Callable[[], Companions] | None = None
    """Called only when a page is written, or the result is pickled."""

    def all_labels(self, shown: Iterable[Triple], terms: Terms) -> dict[Term, str]:
        """An unknown gets none: it keeps the name that the other formats give it."""
        triples = [*shown, *self.labellings]
        if self.ontology:  # a summary has a dictionary of its own
            ontology, coding = self.ontology
            named = (triple for triple in labellings(ontology.triples, coding) if triple[0] >= 0)
            own = cache(lambda term: terms.constant(coding.text(term)))
            triples += [(own(s), own(p), own(o)) for s, p, o in named]
        wanted = {term for triple in triples for term in triple[:2] if term >= 0}
        return {**best_labels(triples, wanted, terms), **self.labels}

    @cached_property
    def companions(self) -> Companions:
        with ONE_CALL_AT_A_TIME:  # finding them may ask clingo
            return self.find_companions() if self.find_companions else Companions()

    def __getstate__(self) -> dict[str, Any]:
        return {"companions": self.companions, **vars(self), "find_companions": None}


class Pictured(Report):
    _backdrop: Backdrop

    @abstractmethod
    def _views(self, labels: Mapping[Term, str]) -> list[View]:
        """Its tabs on a page."""

    def _page(self, heading: str, labels: Mapping[Term, str]) -> Iterator[str]:
        from logic_lgg.formats.pictures import page

        before, after = self._backdrop.companions
        return page(heading, [view for each in (*before, self, *after) for view in each._views(labels)])


def backdrop_of(report: Pictured) -> Backdrop:
    """For a task to fill in. It is no part of the public class."""
    return report._backdrop


def attempted(find: Callable[[], P], what: str) -> list[P]:
    """A companion, if it can be had. The page is worth writing without."""
    try:
        return [find()]
    except LggError as error:
        logging.getLogger(__name__).warning("the page has no %s: %s", what, error)
        return []


def joined(names: Sequence[str]) -> str:
    """
    >>> joined("ab"), joined("abcdefg")
    ('a and b', 'a, b, c, d and 3 more')
    """
    if len(names) > _NAMED:
        names = [*names[: _NAMED - 1], f"{len(names) - _NAMED + 1:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
