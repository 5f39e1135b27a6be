"""What a person is told of the clusters, in text and on the page."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from logic_lgg.errors import abridged
from logic_lgg.formats.writing import printable
from logic_lgg.model import Description, Term
from logic_lgg.tasks.cluster.clusters import Cluster

__all__ = ["Overview", "clipped", "counted", "percent", "text_lines"]

_SHOWN_CLUSTERS = 20
_SHOWN_VALUES = 3
_SHOWN_MENTIONS = 6
_SHOWN_CONSTRUCTS = 5
_LONGEST_VALUE = 48
_LONGEST_EXAMPLE = 240
_LONGEST_REWRITING = 3000
_DECLARATION = re.compile(r"(?m)^PREFIX .*\n+")
_IRI = re.compile(r"<https?://[^\s<>]*>")
_PATH_OPERATOR = re.compile(r"the property path operator ('.+?').*")


def counted(number: int, one: str, several: str = "") -> str:
    return f"{number:,} {one if number == 1 else several or one + 's'}"


def percent(part: int, whole: int) -> str:
    return "<0.1%" if 0 < 2000 * part < whole else f"{part / (whole or 1):.1%}"


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


@dataclass(frozen=True)
class Overview:
    clusters: Sequence[Cluster]
    entries: int
    unclustered: int
    skipped: Sequence[tuple[str, int, str]]
    """Each cause, its count and its first place."""
    status: str
    is_top: bool

    @property
    def shown(self) -> Sequence[Cluster]:
        return self.clusters if self.is_top else self.clusters[:_SHOWN_CLUSTERS]

    def figures(self, cluster: Cluster) -> str:
        parts = [
            counted(cluster.count, "query", "queries"),
            f"{percent(cluster.count, self.entries)} of the log",
        ]
        if cluster.count > 1:
            parts.append(
                f"{cluster.distinct:,} distinct" if cluster.distinct > 1 else "all with the same patterns"
            )
        if cluster.templates > 1:
            parts.append(f"keeps {cluster._view.kept:.0%} of {cluster.templates:,} templates")
        if cluster.rows is not None:
            parts.append(counted(cluster.rows, "row"))
        return ", ".join(parts)

    def query(self, cluster: Cluster) -> str:
        """Without its prefixes."""
        return _DECLARATION.sub("", _readable_query(cluster)).rstrip()

    def notes(self, cluster: Cluster) -> Iterator[tuple[str, str]]:
        """Each with its heading."""
        if cluster.templates > 1 and cluster.mentioned:
            yield "about", self._commonest(list(cluster.mentioned.items()), cluster, _SHOWN_MENTIONS)
        yield from ((f"?{name}", values) for name, values in self.parameters(cluster))
        if cluster.dropped:
            yield "left out", self._dropped(cluster)
        if cluster.rewritten not in (None, _readable_query(cluster)):
            yield "rewriting", "too long to show; --format sparql has it"
        if (parts := _unjoined_parts(cluster._view.query)) > 1:
            yield "caution", f"no variable joins its {parts} parts, so their rows multiply"

    def parameters(self, cluster: Cluster) -> Iterator[tuple[str, str]]:
        for name, values in cluster.parameters.items():
            if len(values) > 1 and values[-1][1] == cluster.count:  # the branches of a union
                yield (
                    name,
                    abridged((self._value(value, cluster) for value, _ in values), " or ", _SHOWN_MENTIONS),
                )
            else:
                yield name, self._commonest(values, cluster, _SHOWN_VALUES)

    def example(self, cluster: Cluster, length: int) -> str:
        """With short names for its IRIs."""
        return clipped(
            _IRI.sub(lambda iri: cluster._document.prefixes.constant(iri[0]), cluster.example.query), length
        )

    def _commonest(self, values: Sequence[tuple[str, int]], cluster: Cluster, most: int) -> str:
        spelled = ", ".join(f"{self._value(value, cluster)} ({count:,})" for value, count in values[:most])
        return spelled + f" and {len(values) - most:,} more" * (len(values) > most)

    def _value(self, value: str, cluster: Cluster) -> str:
        prefixes = cluster._document.prefixes
        short = prefixes.caption(value[1:-1]) if value[0] == "<" else prefixes.constant(value)
        # The end of an IRI tells it from others.
        is_long_iri = short[0] == "<" and len(short) > _LONGEST_VALUE
        return "<..." + short[4 - _LONGEST_VALUE :] if is_long_iri else clipped(short, _LONGEST_VALUE)

    def _dropped(self, cluster: Cluster) -> str:
        names = (
            _PATH_OPERATOR.sub(r"paths with \1", name).removeprefix("the aggregate ")
            + f" ({count:,})" * (count < cluster.count)
            for name, count in cluster.dropped.items()
        )
        return abridged(names, most=_SHOWN_CONSTRUCTS)

    def remainder(self) -> Iterator[tuple[str, int, str]]:
        """What the rest of the log is, how many entries, and where to look."""
        if rest := self.clusters[len(self.shown) :]:
            yield f"in {counted(len(rest), 'smaller cluster')}", sum(one.count for one in rest), ""
        if self.unclustered:
            yield "unclustered", self.unclustered, ""
        for cause, count, source in self.skipped:
            yield f"skipped: {cause}", count, f"(first at {printable(source)})"

    def declarations(self) -> list[str]:
        queries = map(_readable_query, self.shown)
        return sorted({line.strip() for query in queries for line in _DECLARATION.findall(query)})


def _readable_query(cluster: Cluster) -> str:
    """A rewriting under a large ontology can fill a megabyte."""
    return (
        cluster.rewritten
        if cluster.rewritten and len(cluster.rewritten) <= _LONGEST_REWRITING
        else cluster.query
    )


def _unjoined_parts(query: Description) -> int:
    parts: list[set[Term]] = []
    for triple in query.triples:
        if variables := {term for term in triple if term < 0}:
            joined = variables.union(*(part for part in parts if part & variables))
            parts = [*(part for part in parts if not part & variables), joined]
    return len(parts)


def text_lines(overview: Overview) -> Iterator[str]:
    shown = overview.shown
    if declarations := overview.declarations():
        yield "\n".join(declarations) + "\n\n"
    for rank, cluster in enumerate(shown, 1):
        yield f"#{rank}  {overview.figures(cluster)}\n"
        yield from (f"    {line}\n" for line in overview.query(cluster).split("\n"))
        notes = [*overview.notes(cluster), ("example", printable(cluster.example.source))]
        notes.append(("", overview.example(cluster, _LONGEST_EXAMPLE)))
        width = max(len(name) for name, _ in notes)
        yield from (f"    {name:{width}}  {note}\n" for name, note in notes)
        yield "\n"
    above = f"in the {len(shown):,} clusters above" if shown[1:] else "in the cluster above"
    totals = [(above, sum(one.count for one in shown), "")] if shown else []
    width = len(f"{overview.entries:,}")
    for what, count, where in [*totals, *overview.remainder()]:
        yield f"{count:{width},}  {percent(count, overview.entries):>6}  {what} {where}".rstrip() + "\n"
    if len(shown) < len(overview.clusters):
        yield "--format json or csv lists all clusters, and --top N merges them\n"
