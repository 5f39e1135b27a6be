"""The clusters of a log, as the result of a command."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, BinaryIO

from logic_lgg.errors import InputError
from logic_lgg.files.atomic import replacing
from logic_lgg.formats.writing import Display, printable, write_lines
from logic_lgg.formats.writing.escaping import json_line
from logic_lgg.formats.writing.tables import TABLE_WRITERS, Grid, printable_lines
from logic_lgg.model import Terms
from logic_lgg.results.destination import format_named, is_folder
from logic_lgg.results.report import Report
from logic_lgg.tasks.cluster.clusters import Cluster
from logic_lgg.tasks.cluster.wording import Overview, counted, percent, text_lines

if TYPE_CHECKING:
    from logic_lgg.tasks.cluster.census import Census
    from logic_lgg.tasks.cluster.merging import Top

__all__ = ["Clustering"]

_VERSION = 1
_LISTED_VALUES = 10
_VIEW_FILE = re.compile(r"cluster-[0-9]+\.rq")


class Clustering(Report):
    """`queries` counts the log's entries: those in `clusters`, the `unclustered`, and the `skipped`."""

    formats: tuple[str, ...] = ("text", "json", "csv", "sparql", "html")
    _called = "a clustering"

    def __init__(
        self, clusters: Sequence[Cluster], census: Census, top: Top | None, *, minimal: bool
    ) -> None:
        self.clusters = sorted(clusters, key=lambda one: (-one.count, one.query))
        self.queries = census.entries
        self.skipped = {cause: seen.count for cause, seen in census.skipped.items()}
        clustered, skipped = sum(one.count for one in clusters), sum(self.skipped.values())
        self.unclustered = self.queries - skipped - clustered
        self.stats = {
            "triples": sum(len(one._view.query.triples) for one in clusters),
            "minimal": minimal,
            "queries": self.queries,
            "skipped": skipped,
            "unclustered": self.unclustered,
            "templates": len(census.templates),
            "clusters": len(clusters),
        }
        self.status = (
            f"{counted(self.queries, 'entry', 'entries')}: "
            + f"{clustered:,} in {counted(len(clusters), 'cluster')}"
            + f", {self.unclustered:,} unclustered" * bool(top)
            + f", {skipped:,} skipped"
        )
        if top:
            merged = any(one.templates > 1 for one in clusters)
            self.stats |= {"least": not merged, "best": top.is_best, "candidates": top.candidates}
            proved = "proved best" if top.is_best else "not proved best"
            self.status += f"; {proved} among {counted(top.candidates, 'candidate')}"
        causes = [(cause, seen.count, census.source(seen.first)) for cause, seen in census.skipped.items()]
        self._overview = Overview(
            self.clusters, self.queries, self.unclustered, causes, self.status, bool(top)
        )

    def __len__(self) -> int:
        return len(self.clusters)

    def __iter__(self) -> Iterator[Cluster]:
        return iter(self.clusters)

    def __repr__(self) -> str:
        return f"<Clustering: {self.status}>"

    def write(self, destination: str | os.PathLike[str] | BinaryIO, format: str | None = None) -> None:
        """A folder, or a path that ends in a slash, gets one `.rq` file for each cluster."""
        if not (isinstance(destination, str | os.PathLike) and is_folder(destination)):
            super().write(destination, format)
            return
        if format:
            format_named(format, ["sparql"], "a folder of queries")
        try:
            os.makedirs(destination, exist_ok=True)
            stale = set(filter(_VIEW_FILE.fullmatch, os.listdir(destination)))
        except OSError as error:
            raise InputError(
                f"cannot write: {(error.strerror or '').lower()}", file=os.fspath(destination)
            ) from None
        for rank, cluster in enumerate(self.clusters, 1):
            name = f"cluster-{rank:0{len(str(len(self)))}}.rq"
            stale.discard(name)
            with replacing(os.path.join(destination, name)) as stream:
                write_lines(stream, [self._view_file(rank, cluster)])
        if stale:
            left = counted(len(stale), "view")
            logging.getLogger(__name__).warning(
                "%s: also holds %s of an earlier run", os.fspath(destination), left
            )

    def _write(self, stream: BinaryIO, format: str) -> None:
        if format == "html":
            from logic_lgg.tasks.cluster.page import page

            write_lines(stream, page(self._overview))
        elif format == "sparql":
            write_lines(
                stream, ("\n" * (n > 1) + self._view_file(n, one) for n, one in enumerate(self.clusters, 1))
            )
        elif format == "csv":
            write_lines(stream, printable_lines(self._csv()) if stream.isatty() else self._csv())
        else:
            write_lines(stream, self._json() if format == "json" else text_lines(self._overview))

    def _view_file(self, rank: int, cluster: Cluster) -> str:
        # A parser may expand an escape in a comment too, and so end the comment.
        source = printable(cluster.example.source).replace("\\", "/")
        share = percent(cluster.count, self.queries)
        about = (
            f"# Cluster {rank}: {counted(cluster.count, 'query', 'queries')} ({share}), such as {source}\n"
        )
        return about + (cluster.rewritten or cluster.query)

    def _csv(self) -> Iterator[str]:
        columns = (
            "rank",
            "count",
            "share",
            "distinct",
            "templates",
            "rows",
            "query",
            "parameters",
            "source",
            "example",
        )
        rows = []
        for rank, one in enumerate(self.clusters, 1):
            figures = (
                rank,
                one.count,
                f"{one.count / self.queries:.6f}",
                one.distinct,
                one.templates,
                one.rows,
            )
            parameters = "\n".join(f"?{name} {values}" for name, values in self._overview.parameters(one))
            query = (one.rewritten or one.query).rstrip()
            cells = ["" if figure is None else str(figure) for figure in figures]
            rows.append([*cells, query, parameters, one.example.source, one.example.query])
        return iter(TABLE_WRITERS["csv"](Grid(columns, columns, rows, [Display(Terms())] * len(columns))))

    def _json(self) -> Iterator[str]:
        """A member a line, so that a million of them need not be in memory at once."""
        whole = {
            "version": _VERSION,
            "queries": self.queries,
            "skipped": self.skipped,
            "unclustered": self.unclustered,
        }
        yield json_line(whole | {key: self.stats[key] for key in ("best",) if key in self.stats})[:-1]
        yield ', "clusters": ['
        for number, one in enumerate(self.clusters):
            about = {
                "query": one.query,
                "count": one.count,
                "templates": one.templates,
                "parameters": {
                    name: {"distinct": len(values), "commonest": values[:_LISTED_VALUES]}
                    for name, values in one.parameters.items()
                },
                "dropped": one.dropped,
            }
            about |= {key: value for key in ("rows", "rewritten") if (value := getattr(one, key)) is not None}
            yield "," * bool(number) + "\n " + json_line(about)[:-1] + ', "members": ['
            for place, member in enumerate(one._each_member()):
                yield "," * bool(place) + "\n  " + json_line(member._asdict())
            yield "]}"
        yield "\n]}\n"
