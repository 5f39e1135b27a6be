"""The memory that a container really gives, and the guards that go by it."""

import bz2
import gzip
import re
import resource

import pytest

from logic_lgg import Reasoner
from logic_lgg.cli.app import _out_of_memory
from logic_lgg.errors import LimitError
from logic_lgg.model import memory
from logic_lgg.model.memory import available_memory

LINE = b"<a:s> <a:p> <a:o> .\n"


@pytest.fixture
def container(tmp_path, monkeypatch):
    def container(groups, limits):
        files = {"proc/self/cgroup": groups} | {
            f"sys/fs/cgroup/{name}": text for name, text in limits.items()
        }
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        monkeypatch.setattr(memory, "_ROOT", tmp_path)

    return container


@pytest.mark.parametrize(
    ("groups", "limits"),
    [
        ("0::/", {"memory.max": 5000}),
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": 5000, "memory.max": 9000}),
        (
            "5:cpu:/c\n4:memory:/a\n0::/",
            {"memory/a/memory.limit_in_bytes": 5000, "memory/c/memory.limit_in_bytes": 1},
        ),
        ("4:memory:/docker/unseen", {"memory/memory.limit_in_bytes": 5000}),
    ],
)
def test_cgroups(container, groups, limits):
    container(groups, limits)
    assert available_memory() == 5000


def test_the_least_limit_counts(container, monkeypatch):
    container("4:memory:/", {"memory/memory.limit_in_bytes": 9223372036854771712})
    assert 1e8 < available_memory() < 1e14
    monkeypatch.setattr(resource, "getrlimit", lambda _: (7000, -1))
    assert available_memory() == 7000


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_file_beyond_memory_is_refused(container, tmp_path, pack):
    container("0::/", {"memory.max": 6_000_000})
    (path := tmp_path / "big.ttl").write_bytes(pack(b"@prefix e: <a:> .\n" + LINE * 150_000))
    with pytest.raises(LimitError, match="more than 2 MB, too much to read in 6 MB"):
        Reasoner().prune(path)


@pytest.mark.parametrize("engine", ["auto", "duckdb"])
@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress])
def test_a_small_file_that_unpacks_to_gigabytes(tmp_path, monkeypatch, pack, engine):
    monkeypatch.setattr("logic_lgg.files.opening._FREE_BYTES", 2_000_000)
    (path := tmp_path / "dump.nt.gz").write_bytes(pack(LINE * 25_000) * 6000)
    with pytest.raises(LimitError, match=r"more than 200 times its size.*unpack it first"):
        Reasoner(engine=engine).saturate(path)


def test_a_cover_is_held_to_the_container(container, tmp_path):
    container("0::/", {"memory.max": 1_000_000})
    (path := tmp_path / "a.nt").write_text("".join(f"<a:s{n}> <a:p> <a:o{n}> .\n" for n in range(200)))
    with pytest.raises(LimitError, match="1 MB"):
        Reasoner(engine="clingo", prune="none").lgg(path, path)


def test_duckdb_is_held_to_the_container(container):
    from logic_lgg.engines.sql.duck.database import DuckDB

    container("0::/", {"memory.max": 300 << 20})
    database = DuckDB(None)
    try:
        assert database.execute("SELECT current_setting('memory_limit')") == [("210.0 MiB",)]
    finally:
        database.close()


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["saturate", "a.nt"], ["--engine", "--memory-limit"]),
        (["saturate", "a.nt", "--engine=duckdb"], ["--memory-limit"]),
        (["saturate", "a.nt", "--engine", "duckdb", "--memory-limit", "1GB"], []),
        (["rules", "list"], []),
    ],
)
def test_the_advice_names_no_option_that_was_given(arguments, named):
    assert re.findall(r"--[\w-]+", _out_of_memory(arguments)) == named
