"""The `cluster` task."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Sequence
from contextlib import suppress

from logic_lgg.context import Call
from logic_lgg.errors import InputError, LimitError
from logic_lgg.files.opening import FilePath
from logic_lgg.formats.reading import Source
from logic_lgg.formats.reading.query_prefixes import predeclared
from logic_lgg.formats.writing import WELL_KNOWN_PREFIXES
from logic_lgg.model import Triple
from logic_lgg.model.progress import shown
from logic_lgg.rewriting import note_reasoning, sparql_text
from logic_lgg.stores import open_store
from logic_lgg.tasks.cluster.census import Census
from logic_lgg.tasks.cluster.clusters import Cluster
from logic_lgg.tasks.cluster.generals import general_of
from logic_lgg.tasks.cluster.merging import top_groups
from logic_lgg.tasks.cluster.report import Clustering
from logic_lgg.tasks.cluster.request import Request
from logic_lgg.tasks.cluster.saturations import Saturations
from logic_lgg.tasks.cluster.views import View, alone, view_of

__all__ = ["cluster"]

_log = logging.getLogger(__name__)

_USUAL_PREFIXES = ("p", "pq", "pqv", "pr", "ps", "psv", "wikibase")


def cluster(call: Call, logs: Sequence[FilePath], request: Request) -> Clustering:
    if not logs or not all(isinstance(log, str) or hasattr(log, "__fspath__") for log in logs):
        raise InputError("at least one log is needed, and each is the name of a file or of a folder")
    census = Census(call, logs)
    if not census.templates:
        _log.warning("found no query that can be used; give a log, or a list or a folder of SPARQL queries")
    ontology = call.knowledge.ontology
    prefixes = _prefixes([*census.prefixes, *(ontology.prefixes.items() if ontology else ())])
    call.restart_clock()
    saturations = Saturations(call)
    with call.budget.interruptible():
        generals = [
            general_of(one, saturations, call)
            for one in shown("generalizing the templates", census.templates)
        ]
        top = top_groups(generals, request.top, saturations, call) if request.top else None
        groups = top.groups if top else list(map(alone, generals))
        views = [view_of(group, prefixes, call) for group in shown("pruning the views", groups)]
    minimal = all(view.is_minimal for view in views)
    if call.budget.spent:
        cause = "Ctrl-C" if call.budget.interrupted else f"--timeout {call.settings.timeout or 0:g}"
        _log.warning(f"the search was cut short by {cause}: the views are correct, but better ones may exist")
    elif rough := sum(not general.is_least for general in generals):
        _log.warning(f"the lgg of {rough:,} of the templates was too costly, so their views may say less")
    clusters = [Cluster(view, call.terms, census.source) for view in views]
    schema = _count_rows(clusters, views, request.data, call) if request.data else ()
    if call.settings.rewrite:
        for one, view in zip(clusters, shown("rewriting the views", views), strict=True):
            one.rewritten = sparql_text(call, [view.query], schema)
    elif views:
        note_reasoning(call, [view.query for view in views], schema)
    return Clustering(clusters, census, top, minimal=minimal)


def _prefixes(declared: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Clients name one namespace in many ways, so the well-known names come first."""
    prefixes = WELL_KNOWN_PREFIXES | {name: predeclared(name, "") or "" for name in _USUAL_PREFIXES}
    for name, namespace in sorted(declared, key=lambda pair: (not pair[0], pair)):
        if (
            namespace.endswith(("/", "#", ":"))
            and name not in prefixes
            and namespace not in prefixes.values()
        ):
            prefixes[name] = namespace
    return prefixes


def _count_rows(
    clusters: Sequence[Cluster], views: Sequence[View], data: Sequence[Source], call: Call
) -> Sequence[Triple]:
    """Gives the triples that a rewriting should know of."""
    with open_store(call, data, queries=[view.query for view in views]) as store:
        for one, view in zip(clusters, shown("counting rows", views), strict=True):
            call.restart_clock()
            with suppress(LimitError):
                one.rows = store.count(view.query)
        if uncounted := sum(one.rows is None for one in clusters):
            _log.warning(f"the rows of {uncounted:,} of the views could not be counted within the limits")
        return store.scan()
