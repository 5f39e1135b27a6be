"""The SPARQL protocol over HTTP, with time-outs and retries.

Messages call the endpoint by its host and path alone: a password or a key may be in the rest of its URL.
"""

from __future__ import annotations

import base64
import json
import logging
import re
import ssl
import threading
import time
import urllib.request
from codecs import BOM_UTF8
from concurrent.futures import Future, wait
from email.message import Message
from email.utils import mktime_tz, parsedate_tz
from http import HTTPStatus
from http.client import HTTPException
from importlib import metadata
from typing import Any, NamedTuple
from urllib.error import HTTPError, URLError
from urllib.parse import SplitResult, parse_qsl, quote, unquote, urlencode, urljoin, urlsplit

from logic_lgg.errors import InputError, LimitError
from logic_lgg.model import Budget
from logic_lgg.model.settings import Settings

__all__ = ["Connection", "Page"]

_log = logging.getLogger(__name__)

_ATTEMPTS = 5
_FIRST_PAUSE_SECONDS = 0.25
_SILENT_SECONDS = 70.0
"""Wikidata lets a query run for 60 seconds."""
_LONGEST_WAIT_SECONDS = 1e6
_POLL_SECONDS = 0.05
_LONGEST_URL = 2000
_MOST_REDIRECTS = 5
_MOST_BYTES = 256 << 20
_EXCERPT = 200
_ANSWERS = (200, 206)
_HINTS = {
    401: "; give a login as https://user:password@host/path",
    403: "; some servers want to know who asks: give an address with --contact",
}
_REDIRECTS = (301, 302, 303, 307, 308)
_PASSING_FAULTS = (408, 429, 500, 502, 503, 504)
_RESULTS = "application/sparql-results+json"
_URL_MARKS = "%/:=&?~+!$,;'@()*"


class _Reply(NamedTuple):
    status: int
    headers: Message
    body: bytes
    parsed: Any


class Page(NamedTuple):
    rows: list[dict[str, Any]]
    """The bindings, as SPARQL's JSON format has them."""
    has_more: bool
    """The server said that it left rows out, and a further page may bring them."""
    is_partial: bool
    """Rows may be missing that no further page brings."""


class _KeepRedirects(urllib.request.HTTPRedirectHandler):
    """urllib would drop the query from a POST, and send the password on to any host."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


def _parsed(url: str) -> SplitResult | None:
    try:
        parts = urlsplit(url.strip())
        # An unescaped / ? or # in a password would put the rest of it where it is shown.
        misplaced = "@" in parts.path + parts.fragment + parts.query.partition("=")[0]
        if parts.scheme not in ("http", "https") or not parts.hostname or misplaced or parts.port == 0:
            return None
        host = parts.netloc.rpartition("@")[2].encode("idna").decode()
        path, query = (quote(part, _URL_MARKS) for part in (parts.path, parts.query))
    except ValueError:
        return None
    return None if re.search(r"[\x00-\x20]", host) else SplitResult(parts.scheme, host, path, query, "")


class Connection:
    def __init__(self, url: str, settings: Settings) -> None:
        place = _parsed(url)
        if place is None:
            raise InputError(
                "--endpoint needs a URL such as https://host/sparql or https://user:password@host/sparql, "
                "with any @, /, ? or # of the password percent-encoded"
            )
        self.name = place._replace(query="").geturl()
        self._was_reached = False
        self._agent = _user_agent(settings.contact)
        self._patience = min(settings.endpoint_timeout or _SILENT_SECONDS, _LONGEST_WAIT_SECONDS)
        self._place = self._home = place
        self._opener = urllib.request.build_opener(_KeepRedirects)
        self._credentials = ""
        self._secrets = [value for _, value in parse_qsl(place.query)]
        if (given := urlsplit(url.strip())).username is not None:
            password = unquote(given.password or "")
            login = f"{unquote(given.username)}:{password}".encode(errors="surrogateescape")
            self._credentials = base64.b64encode(login).decode()
            self._secrets += [self._credentials, password, given.password or ""]

    def select(self, query: str, budget: Budget) -> Page:
        reply = self._persist(query, budget)
        if reply.status not in _ANSWERS:
            raise InputError(self._refusal(reply) + _HINTS.get(reply.status, ""), file=self.name)
        try:
            rows = [
                {name: dict(term) for name, term in row.items()}
                for row in reply.parsed["results"]["bindings"]
            ]
        except (ValueError, LookupError, TypeError, AttributeError):
            kind = reply.headers.get_content_type()
            cause = f"the answer ({kind}) is not SPARQL results in JSON; is this the URL of the endpoint?"
            raise InputError(cause, file=self.name) from None
        # Virtuoso tells of its cap and of its time limit in headers, with status 200 or 206.
        is_cut = reply.status == HTTPStatus.PARTIAL_CONTENT
        has_cap = "X-SPARQL-MaxRows" in reply.headers
        ran_out = reply.headers.get("X-SQL-State") == "S1TAT"
        return Page(rows, is_cut and not ran_out, ran_out or (is_cut and not has_cap))

    def _persist(self, query: str, budget: Budget) -> _Reply:
        attempt = 0
        while True:
            pause, attempt = _FIRST_PAUSE_SECONDS * 2**attempt, attempt + 1
            try:
                reply = self._follow(query, budget)
            except (OSError, HTTPException) as error:
                reason = error.reason if isinstance(error, URLError) else error
                trouble = self._censored(str(getattr(reason, "strerror", None) or reason))
                is_passing = isinstance(reason, TimeoutError | ConnectionResetError | HTTPException)
                if isinstance(reason, ssl.SSLError) or not (is_passing or self._was_reached):
                    raise InputError(f"cannot reach the endpoint: {trouble}", file=self.name) from None
            else:
                if reply.status not in _PASSING_FAULTS:
                    return reply
                trouble, pause = self._refusal(reply), max(pause, _retry_after(reply.headers))
            if attempt == _ATTEMPTS:
                raise LimitError(f"gave up after {attempt} attempts: {trouble}", file=self.name)
            if pause > budget.remaining:
                budget.check()
                cause = (
                    f"{trouble}; the next attempt is due in {pause:g} seconds, which --timeout does not allow"
                )
                raise LimitError(cause, file=self.name)
            _log.info("%s: %s; trying again in %g s", self.name, trouble, pause)
            due = time.monotonic() + pause
            while time.monotonic() < due:
                budget.check()
                time.sleep(_POLL_SECONDS)

    def _follow(self, query: str, budget: Budget) -> _Reply:
        place, form = self._place, urlencode({"query": query})
        for _ in range(_MOST_REDIRECTS + 1):
            reply = self._exchange(self._request(place, form), budget)
            if reply.status not in _REDIRECTS:
                self._place = place
                return reply
            moved = _parsed(urljoin(place.geturl(), reply.headers.get("Location", "")))
            if moved is None:
                raise InputError("the server redirects to something that is no HTTP address", file=self.name)
            others = [pair for pair in parse_qsl(moved.query) if pair[0] != "query"]
            place = moved._replace(query=urlencode(others))
        raise InputError(f"the server redirects more than {_MOST_REDIRECTS} times", file=self.name)

    def _request(self, place: SplitResult, form: str) -> urllib.request.Request:
        headers = {"Accept": _RESULTS, "User-Agent": self._agent}
        if (
            self._credentials
            and place.netloc == self._home.netloc
            and place.scheme in (self._home.scheme, "https")
        ):
            headers["Authorization"] = f"Basic {self._credentials}"
        url = place._replace(query=f"{place.query}&{form}".lstrip("&")).geturl()
        if len(url) <= _LONGEST_URL:
            return urllib.request.Request(url, None, headers)
        return urllib.request.Request(place.geturl(), form.encode(), headers)

    def _exchange(self, request: urllib.request.Request, budget: Budget) -> _Reply:
        """In a thread of its own, so that no silent or slow server outlasts the budget or Ctrl-C."""
        budget.check()
        outcome: Future[_Reply] = Future()

        def exchange() -> None:
            try:
                try:
                    response = self._opener.open(request, timeout=self._patience)
                except HTTPError as refusal:
                    response = refusal
                with response:
                    body = response.read(_MOST_BYTES)
                    if len(body) == _MOST_BYTES:
                        raise LimitError(f"one answer is over {_MOST_BYTES >> 20} MB", file=self.name)
                    if getattr(response, "length", None):
                        raise HTTPException("the answer broke off")
                parsed = _json_in(body) if response.status in _ANSWERS else None
                outcome.set_result(_Reply(response.status, response.headers, body, parsed))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=exchange, daemon=True).start()
        while not wait([outcome], _POLL_SECONDS).done:
            budget.check()
        reply = outcome.result()
        self._was_reached = True
        return reply

    def _refusal(self, reply: _Reply) -> str:
        is_text = reply.headers.get_content_type() == "text/plain"
        said = " ".join(self._censored(reply.body.decode(errors="replace")).split()) if is_text else ""
        return f"the server answered HTTP {reply.status}" + f" ({said[:_EXCERPT]})" * bool(said)

    def _censored(self, text: str) -> str:
        for secret in filter(None, self._secrets):
            text = text.replace(secret, "***")
        return text


def _json_in(body: bytes) -> Any:
    """None for something else. What only begins as JSON broke off: some servers end it with a stack trace."""
    try:
        return json.loads(body.decode("utf-8-sig"), strict=False)
    except RecursionError:
        return None
    except ValueError:
        if body.removeprefix(BOM_UTF8).lstrip()[:1] in (b"{", b""):
            raise HTTPException("the answer broke off") from None
        return None


def _user_agent(contact: str | None) -> str:
    try:
        product = f"logic-lgg/{metadata.version('logic-lgg')}"
    except metadata.PackageNotFoundError:  # a checkout that was not installed
        product = "logic-lgg"
    return f"{product} ({quote(contact, _URL_MARKS + ' #<>', errors='replace')})" if contact else product


def _retry_after(headers: Message) -> float:
    """A number of seconds, or a date on the server's clock."""
    value = headers.get("Retry-After", "").strip()
    if re.fullmatch(r"[0-9]+(\.[0-9]+)?", value):
        return float(value)
    due, now = parsedate_tz(value), parsedate_tz(headers.get("Date", ""))
    try:
        return mktime_tz(due) - (mktime_tz(now) if now else time.time()) if due else 0
    except (ValueError, OverflowError):
        return 0
