"""Tables as inputs and outputs, on a real server."""

import socket
import traceback

import pytest

from logic_lgg import Reasoner
from logic_lgg.errors import InputError, LggError
from logic_lgg.model.spelling import XSD
from tests.engines.support import chain, flags, form, graph, triples
from tests.support import run

pytestmark = pytest.mark.heavy

ODD_NAME = 'My "table"; DROP TABLE t -- %s'
ODD_QUOTED = '"' + ODD_NAME.replace('"', '""') + '"'


@pytest.fixture
def server(database_url):
    import psycopg

    with psycopg.connect(database_url, autocommit=True) as connection:
        yield connection
        connection.execute("DROP SCHEMA IF EXISTS public, other CASCADE; CREATE SCHEMA public")


def fill(server, table, columns, rows):
    server.execute(f"CREATE TABLE {table} ({', '.join(f'{column} TEXT' for column in columns)})")
    with server.cursor().copy(f"COPY {table} FROM STDIN") as copy:
        for row in rows:
            copy.write_row(row)


def tables(server):
    listing = "SELECT tablename FROM pg_tables WHERE schemaname NOT IN ('pg_catalog', 'information_schema')"
    server.execute(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = 'logic-lgg'"
    )
    return sorted(name for (name,) in server.execute(listing))


def test_a_table_reads_as_its_file(postgres, server, write):
    text = graph(0) + f'<urn:x:a> <urn:x:p0> "\\u0041"@EN .\n_:a <urn:x:p0> "v"^^<{XSD}string> .\n'
    rows = [line[:-2].split(" ", 2) for line in text.splitlines()]
    fill(server, ODD_QUOTED, ["one", "two", "three"], rows)
    server.execute("CREATE SCHEMA other")
    fill(
        server, 'other."a.b"', ["note", "Object", "predicate", "subject"], [["x", *row[::-1]] for row in rows]
    )
    file = write("data.nt", text)
    found = Reasoner(**postgres).saturate(f"table:{ODD_NAME}", 'table:other."a.b"', file)
    assert form(found) == form(Reasoner().saturate(file, file, file))


@pytest.mark.parametrize(
    "row",
    [
        ("<urn:x:a>", "<urn:x:p>", None),
        ("urn:x:a", "<urn:x:p>", "plain"),
        ("#<urn:x:a>", "<urn:x:p>", "<urn:x:b>"),
        ("<urn:x:a>", "<urn:x:p>", "<urn:x:b> . # more"),
        ('"a"', "<urn:x:p>", "<urn:x:b>"),
    ],
)
def test_a_bad_row_is_shown(row, postgres, server, caplog):
    fill(server, "t", "spo", [("<urn:x:a>", "<urn:x:p>", '"good"'), row])
    with pytest.raises(InputError, match=f"table:t: in the row '{row[0]} <urn:x:p> "):
        Reasoner(**postgres).saturate("table:t")
    assert len(Reasoner(lenient=True, **postgres).saturate("table:t")) == 1
    assert "skipped 1 bad row" in caplog.text


def test_tables_that_cannot_be_read(postgres, server):
    fill(server, "wide", "abcd", [])
    causes = {"absent": "does not exist", "wide": "has a, b, c, d", "": "table:NAME", "x" * 64: "63 bytes"}
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            Reasoner(**postgres).saturate(f"table:{name}")


@pytest.mark.parametrize("prune", ["none", "full"])
def test_the_result_goes_to_a_new_table_only(prune, postgres, server, write, streamed):
    result = Reasoner(prune=prune, **postgres).lgg(*(write(f"{n}.nt", graph(n)) for n in range(2)))
    result.write(f"table:{ODD_NAME}")
    with pytest.raises(InputError, match="never overwritten"):
        result.write(f"table:{ODD_NAME}")
    assert form(Reasoner("simple", **postgres).saturate(f"table:{ODD_NAME}")) == form(result)
    assert tables(server) == [ODD_NAME]


def test_from_table_to_table_on_the_command_line(postgres, server, tmp_path):
    rows = [tuple(line[:-2].split(" ", 2)) for line in chain(3).splitlines()]
    fill(server, "given", "spo", rows)
    done = run("saturate", "table:given", "-o", "table:made", *flags(postgres), cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (0, "", [])
    assert sorted(server.execute("SELECT s, p, o FROM made")) == rows


def test_a_failed_run_leaves_nothing(postgres, server, write):
    with pytest.raises(InputError):
        Reasoner(**postgres).saturate(write("good.nt", chain(9)), write("bad.nt", chain(9) + "<urn:x:a> ."))
    assert tables(server) == []


def test_a_lost_connection(postgres, server, write, tmp_path, streamed):
    result = Reasoner(**postgres).saturate(write("data.nt", chain(9)))
    assert len(triples(result)) == 9
    assert tables(server) == []  # which ends the result's session
    old = write("out.nt", "old")
    for destination in (old, "table:made"):
        with pytest.raises(LggError, match="the connection to the database was lost"):
            result.write(destination)
    assert (old.read_text(), tables(server), list(tmp_path.glob(".*"))) == ("old", [], [])


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:s3cret@127.0.0.1:{port}/db",
        "postgresql://me:s3cret%zz@127.0.0.1:{port}/db",
        "postgresql://127.0.0.1:s3cret/more@127.0.0.1:{port}/db",
        "postgresql://127.0.0.1:{port}/db?password=s3cret&colour=red",
        "host=127.0.0.1 port={port} password=very s3cret",
        "mysql://me:s3cret@127.0.0.1:{port}/db",
    ],
)
def test_a_password_is_never_shown(url, write):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        reasoner = Reasoner(engine="postgres", database=url.format(port=deaf.getsockname()[1]))
        with pytest.raises(InputError, match="database") as caught:
            reasoner.saturate(write("data.nt", chain(1)))
    assert "s3cret" not in "".join(traceback.format_exception(caught.value))
