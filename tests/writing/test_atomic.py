"""A file appears whole or not at all."""

import errno
import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from logic_lgg.errors import InputError, LimitError
from logic_lgg.files.atomic import check_writable, replacing, replacing_path


def by_stream(path, then=None):
    with replacing(path) as stream:
        stream.write(b"new")
        if then:
            raise then


def by_path(path, then=None):
    with replacing_path(path) as temporary:
        temporary.write_bytes(b"new")
        if then:
            raise then


both_ways = pytest.mark.parametrize("write", [by_stream, by_path])


@pytest.fixture
def old(tmp_path):
    path = tmp_path / ("n" * 250)
    path.write_text("old")
    return path


@both_ways
def test_mode_and_link_are_kept(write, old, tmp_path):
    old.chmod(0o640)
    (tmp_path / "link").symlink_to(old.name)
    write(tmp_path / "link")
    assert (tmp_path / "link").is_symlink()
    assert (old.read_text(), stat.S_IMODE(old.stat().st_mode)) == ("new", 0o640)
    assert len(os.listdir(tmp_path)) == 2


@both_ways
def test_a_new_file_has_the_usual_mode(write, old, tmp_path):
    write(tmp_path / "new")
    assert (tmp_path / "new").stat().st_mode == old.stat().st_mode


@both_ways
@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt, None),
        (OSError(errno.ENOSPC, "no space"), LimitError, "cannot write: the disk is full"),
    ],
)
def test_a_failure_leaves_the_old_file(write, failure, raised, message, old, tmp_path):
    with pytest.raises(raised, match=message):
        write(old, failure)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@both_ways
def test_a_pipe_is_written_directly(write, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        write(pipe)
        assert received.result() == b"new"
    assert pipe.is_fifo()


def test_redirected_standard_output_is_not_replaced(old):
    code = "from logic_lgg.files.atomic import replacing\nwith replacing('/dev/stdout') as s: s.write(b'new')"
    with old.open("ab") as stream:
        subprocess.run([sys.executable, "-c", code], stdout=stream, check=True)
    assert old.read_text() == "oldnew"


@pytest.mark.parametrize("write", [by_stream, by_path, check_writable])
def test_a_bad_place_is_named(write, old, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"^none/out: cannot write: the folder 'none' does not exist$"):
        write("none/out")
    with pytest.raises(InputError, match="this is a folder"):
        write(tmp_path)
    monkeypatch.setattr(os, "access", lambda *_: False)  # no mode holds back root
    with pytest.raises(InputError, match="permission denied"):
        write(old)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
