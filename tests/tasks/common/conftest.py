"""A real SPARQL server on loopback, and a front to it that behaves as public endpoints do."""

import json
import shutil
import socket
import subprocess
import sysconfig
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlencode, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.support import EXAMPLES

_DIRECT = build_opener(ProxyHandler({}))

_MORE = r"""
@prefix : <http://e.example/> .
:a :says "\" } DROP ALL # \\u0022\n"@en-GB ; :has [ :value 1 ] .
:c :repeats "\" } DROP ALL # \\u0022\n"@en-GB .
:b :says "\" } DROP ALL # \\u0022\n"@en-GB ; :has [ :value 1 ] .
:d :says "\" } DROP ALL # \\u0022\n"@en-GB ; :has :e .
""" + "".join(f":{x} :p :{x}{i} . :{x}{i} :q :n{i % 3} .\n" for x in ("wide", "broad") for i in range(130))


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """The files that the server holds."""
    path = tmp_path_factory.mktemp("served") / "more.ttl"
    path.write_text(_MORE)
    return [*sorted((EXAMPLES / "films").glob("*.ttl")), path]


@pytest.fixture(scope="session")
def oxigraph(served):
    """The URL of the endpoint."""
    program = shutil.which("oxigraph", path=sysconfig.get_path("scripts"))
    assert program, "the package oxigraph, of the test extra, is not installed"
    store = served[-1].parent / "store"
    subprocess.run([program, "load", "-l", store, "-f", *served], check=True, capture_output=True)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [program, "serve-read-only", "-l", store, "-b", f"127.0.0.1:{port}"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert "Listening" in server.stderr.readline()
            yield f"http://127.0.0.1:{port}/query"
        finally:
            server.terminate()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self._answer(urlsplit(self.path).query)

    def do_POST(self):
        self._answer(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def _answer(self, form):
        front, query = self.server, parse_qs(form)["query"][0]
        front.seen.append((time.monotonic(), self.headers, query))
        reply = front.script(query)
        if reply == "silence":
            front.closing.wait()
            return
        status, headers, body = reply or (200, {}, front.passed_on(front.rewrite(query)))
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Front(ThreadingHTTPServer):
    """`script` may answer a query itself, with a status, headers and a body, or with "silence"."""

    def __init__(self, behind, script=lambda query: None, cap=None, rewrite=str):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.behind, self.script, self.cap, self.rewrite = behind, script, cap, rewrite
        self.url = f"http://127.0.0.1:{self.server_port}/sparql"
        self.seen = []
        self.closing = threading.Event()

    def passed_on(self, query):
        form, accept = urlencode({"query": query}).encode(), {"Accept": "application/sparql-results+json"}
        with _DIRECT.open(Request(self.behind, form, accept)) as response:
            results = json.load(response)
        results["results"]["bindings"] = results["results"]["bindings"][: self.cap]
        return json.dumps(results).encode()


@pytest.fixture
def front(oxigraph, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    started = []

    def start(*arguments, **options):
        started.append(Front(oxigraph, *arguments, **options))
        threading.Thread(target=started[-1].serve_forever, args=(0.01,), daemon=True).start()
        return started[-1]

    yield start
    for server in started:
        server.closing.set()
        server.shutdown()
        server.server_close()
