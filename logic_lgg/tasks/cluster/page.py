"""One self-contained web page: a bar chart of the clusters, and each view as text and as a picture."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from logic_lgg.formats.pictures import Figure
from logic_lgg.formats.pictures.markup import Shown, drawing_or_table, text
from logic_lgg.formats.writing import Document
from logic_lgg.model import Terms
from logic_lgg.tasks.cluster.clusters import Cluster
from logic_lgg.tasks.cluster.wording import Overview, clipped, percent

__all__ = ["page"]

_ROWS = 100
_LONGEST_TITLE = 70
_LONGEST_EXAMPLE = 2000
_DRAWN_AT_ONCE = 4


def page(overview: Overview) -> Iterator[str]:
    style = Path(__file__).with_name("page.css").read_text("utf-8")
    yield f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Kinds of query</title>
<style>
{style}</style>
</head>
<body>
<h1>Kinds of query</h1>
<p class="note">{text(overview.status)}</p>
<table class="chart">
"""
    bars = [
        (f'<a href="#cluster-{rank}"><b>#{rank}</b> {text(_title(one._document))}</a>', one.count, "bar")
        for rank, one in enumerate(overview.shown, 1)
    ]
    bars += [
        (f'{text(what)} <small class="note">{text(where)}</small>', count, "bar rest")
        for what, count, where in overview.remainder()
    ]
    longest = max((count for _, count, _ in bars), default=1)
    for name, count, kind in bars:
        bar = f'<div class="{kind}" style="width: {count / longest:.1%}"></div>'
        share = text(percent(count, overview.entries))
        yield f"<tr><th>{name}</th><td>{count:,}</td><td>{share}</td><td>{bar}</td></tr>\n"
    yield "</table>\n"
    # Each drawing is a process of its own.
    with ThreadPoolExecutor(_DRAWN_AT_ONCE) as pool:
        drawings = list(pool.map(_drawing, overview.shown))
    for rank, (cluster, drawing) in enumerate(zip(overview.shown, drawings, strict=True), 1):
        yield _section(rank, cluster, drawing, overview)
    yield f"<pre>{_lines(overview.declarations())}</pre>\n" * bool(overview.declarations())
    yield "</body>\n</html>\n"


def _title(document: Document) -> str:
    """The classes and properties of a view."""
    said = (o if document.verb(p) == "a" and o >= 0 else p for _, p, o in document.triples)
    words = dict.fromkeys(document.term(term) for term in said if term >= 0)
    return clipped(", ".join(words or map(document.triple, document.triples)), _LONGEST_TITLE)


def _drawing(cluster: Cluster) -> Shown:
    """A column that is a property is named on its arrow, and needs no box."""
    document, query = cluster._document, cluster._view.query
    terms = Terms(document.terms)
    for variable, name in document.names.items():
        terms.relabel(variable, name)
    nodes = {end for triple in query.triples for end in triple[::2]}
    drawn = replace(query, head=tuple(filter(nodes.__contains__, query.head or ())))
    return drawing_or_table(Figure(Document(drawn, terms)), _ROWS)


def _lines(lines: list[str]) -> str:
    return "\n".join(map(text, lines))


def _section(rank: int, cluster: Cluster, drawing: Shown, overview: Overview) -> str:
    notes = [(name, text(note)) for name, note in overview.notes(cluster)]
    example = (
        f"{text(cluster.example.source)}<code>{text(overview.example(cluster, _LONGEST_EXAMPLE))}</code>"
    )
    listed = "".join(f"<dt>{text(name)}</dt><dd>{note}</dd>" for name, note in [*notes, ("example", example)])
    query = _lines(overview.query(cluster).split("\n"))
    return f"""<section id="cluster-{rank}">
<h2>#{rank} <span class="note">{text(overview.figures(cluster))}</span></h2>
<div><pre>{query}</pre>
<dl>{listed}</dl></div>
<figure>{drawing.html}<figcaption class="note">{text("; ".join(drawing.remarks))}</figcaption></figure>
</section>
"""
