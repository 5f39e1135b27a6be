"""A full disk and Ctrl-C give a message, and leave nothing under the output's name."""

import os
import resource
import signal
import subprocess
import time
from contextlib import closing

import pytest

from tests.engines.support import chain, flags
from tests.support import COMMAND, run

COVER = ["lgg", "left.nt", "right.nt", "--rules", "simple", "--prune", "none", "-o", "out.nt"]


@pytest.fixture
def place(tmp_path, write):
    """Options for a process that works in a folder with two graphs, an old output and a scratch folder."""
    for name, content in {"left.nt": chain(3000), "right.nt": chain(3000, 5), "out.nt": "old"}.items():
        write(name, content)
    (tmp_path / "scratch").mkdir()
    return {"cwd": tmp_path, "env": os.environ | {"TMPDIR": str(tmp_path / "scratch")}}


def assert_untouched(folder):
    assert (folder / "out.nt").read_text() == "old"
    assert sorted(path.name for path in folder.iterdir()) == ["left.nt", "out.nt", "right.nt", "scratch"]
    assert not list((folder / "scratch").glob("logic-lgg-*"))


def small_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))


@pytest.mark.heavy
def test_no_room_for_the_output(place, write):
    write("right.nt", chain(50))
    done = run(*COVER, "--engine", "duckdb", preexec_fn=small_files, **place)
    assert (done.returncode, "out.nt: cannot write" in done.stderr) == (3, True)
    assert_untouched(place["cwd"])


@pytest.mark.heavy
def test_no_room_to_spill(place):
    done = run(*COVER, "--memory-limit", "100MB", preexec_fn=small_files, **place)
    assert (done.returncode, "set TMPDIR" in done.stderr) == (3, True), done.stderr
    assert_untouched(place["cwd"])


def signalled_while_writing(number, options, place):
    with subprocess.Popen(
        [*COMMAND, *COVER, *options],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        **place,
    ) as process:
        seen = 0
        while seen < 5 and process.poll() is None:  # the output's stand-in also exists briefly at the start
            time.sleep(0.05)
            seen = seen + 1 if list(place["cwd"].glob(".logic-lgg-*")) else 0
        os.killpg(process.pid, number)  # as a terminal does
        errors = process.communicate(timeout=60)[1]
    assert "Traceback" not in errors
    assert_untouched(place["cwd"])
    return process.returncode, errors


@pytest.mark.heavy
def test_ctrl_c_while_the_cover_is_written(engine, place):
    status, errors = signalled_while_writing(signal.SIGINT, flags(engine), place)
    assert (status, errors.splitlines()[-1]) == (130, "interrupted; nothing was written")


@pytest.mark.heavy
def test_sigterm_while_the_cover_is_written(place):
    assert signalled_while_writing(signal.SIGTERM, ["--engine", "duckdb"], place)[0] == 130


@pytest.mark.heavy
def test_py4j_logs_no_traceback_for_a_broken_connection(caplog):
    clientserver = pytest.importorskip("py4j.clientserver")
    from logic_lgg.engines.sql.spark.session import silence_py4j

    silence_py4j()
    clientserver.logger.warning("Exception occurred while shutting down connection", exc_info=True)
    assert not caplog.records


def test_a_statement_that_runs_out_of_memory_is_tried_again_on_one_thread():
    import duckdb

    from logic_lgg.engines.sql.duck.database import DuckDB

    class Tight:
        def execute(self, statement):
            if statement.startswith("CREATE") and threads() > 1:
                raise duckdb.OutOfMemoryException("failed to allocate")
            return connection.execute(statement)

    def threads():
        return connection.execute("SELECT current_setting('threads')").fetchone()[0]

    with closing(DuckDB(None)) as database:
        connection, database.connection, database.threads = database.connection, Tight(), 2
        connection.execute("SET threads = 2")
        assert (database.store("SELECT * FROM range(3)").rows, threads()) == (3, 2)
