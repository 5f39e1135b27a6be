"""One self-contained web page, with a tab for each view."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from logic_lgg.formats.pictures.markup import text
from logic_lgg.formats.pictures.views import View
from logic_lgg.formats.writing.escaping import json_line

__all__ = ["page"]


def page(heading: str, views: Sequence[View]) -> Iterator[str]:
    """It opens on the first view. Without scripts, it shows one below the other."""
    style, script = _asset("page.css"), "".join(map(_asset, ("pointing.js", "fitting.js", "page.js")))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    tabs = "".join(f'<button role="tab">{text(view.name)}</button>' for view in views)
    yield f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{text(heading)}</title>
<style>
{style}</style>
<noscript><style>body, article[hidden] {{ display: block; }} nav {{ display: none; }}</style></noscript>
</head>
<body>
<header><h1>{text(heading)}</h1>{f'<nav role="tablist">{tabs}</nav>' * (len(views) > 1)}</header>
"""
    for number, view in enumerate(views):
        yield f'<article class="{view.kind}"{" hidden" * bool(number)}>\n'
        yield f'<div class="about"><p>{text(view.status)}</p>{view.legend}</div>\n<main>\n'
        yield from view.panels
        yield "</main>\n</article>\n"
    data = json_line([view.data for view in views]).replace("<", "\\u003c")
    yield f"""<footer aria-live="polite"></footer>
<script type="application/json" id="data">{data}</script>
<script>{script}</script>
</body>
</html>
"""


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")
