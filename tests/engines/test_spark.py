"""Folders of part files, heavy properties, and a cluster of two executors."""

import gzip
import json
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from logic_lgg import Reasoner
from logic_lgg.engines.sql.connecting import connect
from logic_lgg.errors import InputError
from logic_lgg.model.settings import Settings
from tests.engines.support import chain, form, graph
from tests.support import eventually, run

pytestmark = pytest.mark.heavy


def joined(folder):
    return "".join(path.read_text() for path in sorted(folder.glob("part-*.nt")))


def test_a_folder_is_one_graph_and_is_never_overwritten(spark, write, tmp_path):
    (tmp_path / "in").mkdir()
    write("in/a.nt", graph(0))
    write("in/b.nt.gz", gzip.compress(graph(1).encode()))
    result = Reasoner("simple", **spark).saturate(tmp_path / "in")
    assert form(result) == form(Reasoner("simple").saturate(write("all.nt", graph(0) + graph(1))))
    result.write(tmp_path / "out")
    assert form(Reasoner("simple").saturate(write("out.nt", joined(tmp_path / "out")))) == form(result)
    with pytest.raises(InputError, match="never overwrites"):
        result.write(tmp_path / "in")
    assert not list(tmp_path.glob(".*"))


def test_a_bad_line_in_a_folder_is_found_across_splits(spark, write, tmp_path, monkeypatch):
    from logic_lgg.engines.sql.spark import session

    monkeypatch.setitem(session._SQL, "spark.sql.files.maxPartitionBytes", "20000")
    (tmp_path / "in").mkdir()
    write("in/a.nt", chain(100))
    write("in/b.nt", chain(1500) + "<urn:x:a> <urn:x:p> .\n" + chain(600))
    with pytest.raises(InputError, match=r"in/b\.nt:1501:"):
        Reasoner(**spark).saturate(tmp_path / "in")


def test_tables_of_many_partitions_give_the_same_bytes(spark, duckdb, write, streamed, monkeypatch):
    from logic_lgg.engines.sql.spark import session

    monkeypatch.setattr("logic_lgg.engines.sql.spark.database.ONE_TASK_ROWS", 0)
    monkeypatch.setitem(session._SQL, "spark.sql.adaptive.coalescePartitions.enabled", "false")
    data = write("data.nt", graph(0, facts=30))
    assert Reasoner(**spark).saturate(data).serialize() == Reasoner(**duckdb).saturate(data).serialize()


def test_no_task_pairs_all_of_a_heavy_property(spark, monkeypatch):
    monkeypatch.setattr("logic_lgg.engines.sql.spark.database.TASK_ROWS", 10_000)
    with closing(connect(Settings(**spark))) as database:
        side = database.store("SELECT id, 0 AS property FROM range(300)").source
        pairs = f"SELECT spark_partition_id() AS task FROM {database.pairing(side, side, ['property'])}"
        shares = [n for _, n in database.rows(f"SELECT task, count(*) FROM ({pairs}) GROUP BY task")]
    assert sum(shares) == 90_000
    assert max(shares) < 30_000


def test_two_executors(spark, duckdb, write, tmp_path):
    files = [write(f"{n}.nt", graph(n) + chain(300, n)) for n in range(2)]
    (tmp_path / "conf").mkdir()
    (tmp_path / "events").mkdir()
    settings = {
        "spark.eventLog.enabled": "true",
        "spark.eventLog.dir": tmp_path / "events",
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
    }
    write("conf/spark-defaults.conf", "".join(f"{name} {value}\n" for name, value in settings.items()))
    environment = {"SPARK_CONF_DIR": str(tmp_path / "conf"), "SPARK_LOCAL_IP": "127.0.0.1"}
    options = ["--prune", "none", "--engine", "spark", "--master", "local-cluster[2,1,1024]", "-o", "out"]
    done = run("lgg", *files, *options, cwd=tmp_path, env=os.environ | environment, timeout=280)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr
    assert "through the driver" not in done.stderr
    assert joined(tmp_path / "out") == Reasoner(prune="none", **duckdb).lgg(*files).serialize()
    assert (tmp_path / "out" / "_SUCCESS").exists()
    (log,) = (tmp_path / "events").glob("app-*")
    tasks = [json.loads(line) for line in log.read_text().splitlines() if '"SparkListenerTaskEnd"' in line]
    assert len({task["Task Info"]["Executor ID"] for task in tasks}) == 2


def telling(key, state):
    """SQL by which a local task says how far it is. Spark's own status reports skip short stages."""
    return f"reflect('java.lang.System', 'setProperty', '{key}', '{state}')"


def test_ctrl_c_cancels_the_job_and_leaves_the_connection_to_the_jvm_open(spark):
    with closing(connect(Settings(**spark))) as database, ThreadPoolExecutor() as pool:
        context = database.session.sparkContext
        connection = context._gateway._gateway_client.get_thread_connection()

        def press_once_it_runs():
            eventually(lambda: context._jvm.System.getProperty("endless"))
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

        pool.submit(press_once_it_runs)
        with pytest.raises(KeyboardInterrupt):
            database.store(f"SELECT id FROM range({10**15}) WHERE {telling('endless', 'started')} = ''")
        assert connection.socket
        assert list(database.rows("SELECT count(*) FROM range(3)")) == [(3,)]


def test_stopping_waits_for_a_task_that_outlives_its_job(spark, monkeypatch):
    from logic_lgg.engines.sql.spark import session

    monkeypatch.setitem(session._SQL, "spark.sql.execution.interruptOnCancel", "false")
    monkeypatch.setattr("logic_lgg.engines.sql.spark.database._STOP_SECONDS", 60)
    sleep = "reflect('java.lang.Thread', 'sleep', 3000L)"
    steps = f"{telling('deaf', 'started')} AS a, {sleep} AS b, {telling('deaf', 'ended')} AS c"
    with closing(connect(Settings(**spark))) as database, ThreadPoolExecutor() as pool:
        state = database.session.sparkContext._jvm.System.getProperty
        pool.submit(database.store, f"SELECT {steps} FROM range(0, 1, 1, 1)")
        eventually(lambda: state("deaf"))
        database._stop_tasks()
        assert state("deaf") == "ended"


def test_no_folder_appears_after_a_ctrl_c_that_comes_too_late_to_cancel(spark, write, tmp_path, monkeypatch):
    from logic_lgg.engines.sql.spark.folders import Folder

    def press_and_move(folder, old, new):
        monkeypatch.setattr(Folder, "_move", move)
        signal.raise_signal(signal.SIGINT)
        move(folder, old, new)

    result, move = Reasoner("simple", **spark).saturate(write("in.nt", chain(3))), Folder._move
    monkeypatch.setattr(Folder, "_move", press_and_move)
    with pytest.raises(KeyboardInterrupt):
        result.write(tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["in.nt"]


def test_a_folder_is_no_pattern_and_its_hidden_graphs_are_read(spark, write, tmp_path, caplog):
    for folder in ("dump1", "dump[1]", "dump[1]/_temporary"):
        (tmp_path / folder).mkdir()
    lines = {name: f"_:a <urn:x:p> <urn:x:{n}> .\n" for n, name in enumerate(["a.nt", "_schema.nt", ".x.nt"])}
    for name, line in lines.items():
        write(f"dump[1]/{name}", line)
    write("dump[1]/_SUCCESS", "")
    for name in ("dump1/a.nt", "dump[1]/_temporary/a.nt"):
        write(name, "<urn:x:not> <urn:x:this> <urn:x:one> .\n")
    expected = form(Reasoner("simple").saturate(write("all.nt", "".join(lines.values()))))
    for place in (tmp_path / "dump[1]", f"file://{tmp_path}/dump[1]"):
        caplog.clear()
        with caplog.at_level("INFO", "logic_lgg"):
            assert form(Reasoner("simple", **spark).saturate(place)) == expected
        assert caplog.messages[0].endswith("skipped hidden files: _temporary/a.nt")
        assert "through the driver" not in caplog.text
    assert len(Reasoner("simple", **spark).saturate(f"file://{tmp_path}/dump[0-9]")) == 1


def test_parts_that_do_not_arrive_are_written_by_the_driver(spark, write, tmp_path, monkeypatch, caplog):
    from pyspark.sql import DataFrameWriter

    def write_elsewhere(writer, path, text=DataFrameWriter.text):
        text(writer, path)
        next(tmp_path.glob(".*.tmp/0/part-*")).unlink()

    result = Reasoner("simple", **spark).saturate(write("in.nt", chain(3)))
    monkeypatch.setattr(DataFrameWriter, "text", write_elsewhere)
    result.write(tmp_path / "out")
    assert sorted(joined(tmp_path / "out").splitlines()) == sorted(chain(3).splitlines())
    assert "only 0 of 3 triples arrived" in caplog.text


def test_an_executor_with_a_disk_of_its_own(spark, write, tmp_path):
    """Each process has its own /proc/self/cwd."""
    (tmp_path / "in").mkdir()
    write("in/a.nt", chain(30))
    places = ["/proc/self/cwd/in", "-o", "/proc/self/cwd/out"]
    options = ["--rules", "simple", "--master", "local-cluster[1,1,1024]"]
    done = run("saturate", *places, *options, cwd=tmp_path, env=os.environ, timeout=280)
    assert done.returncode == 0, done.stderr
    assert sorted(joined(tmp_path / "out").splitlines()) == sorted(chain(30).splitlines())
    assert "cannot read this" in done.stderr and "do not share this disk" in done.stderr
    assert sorted(os.listdir(tmp_path)) == ["in", "out"]


@pytest.mark.parametrize("variable", [None, "SPARK_REMOTE", "SPARK_CONNECT_MODE_ENABLED"])
def test_spark_connect_is_refused_by_name(variable, spark, write, monkeypatch):
    from pyspark.sql import SparkSession

    monkeypatch.setattr(SparkSession, "getActiveSession", lambda: None)
    monkeypatch.delattr(SparkSession.Builder, "getOrCreate")  # nothing may connect
    if variable:
        monkeypatch.setenv(variable, "sc://127.0.0.1")
    with pytest.raises(InputError, match="Spark Connect is not supported"):
        Reasoner(engine="spark", master=None if variable else "sc://127.0.0.1").saturate(
            write("a.nt", chain(1))
        )
