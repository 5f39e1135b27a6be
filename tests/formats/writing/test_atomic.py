"""A file appears whole or not at all."""

import errno
import os
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from logic_lgg.errors import InputError, LimitError
from logic_lgg.files.atomic import check_writable, replacing


def write_new(path, then=None):
    with replacing(path) as stream:
        stream.write(b"new")
        if then:
            raise then


@pytest.fixture
def old(tmp_path):
    path = tmp_path / ("n" * 250)
    path.write_text("old")
    return path


def test_mode_and_link_are_kept(old, tmp_path):
    old.chmod(0o640)
    (tmp_path / "link").symlink_to(old.name)
    write_new(tmp_path / "link")
    assert (tmp_path / "link").is_symlink()
    assert (old.read_text(), stat.S_IMODE(old.stat().st_mode)) == ("new", 0o640)
    assert len(os.listdir(tmp_path)) == 2


def test_a_new_file_has_the_usual_mode(old, tmp_path):
    write_new(tmp_path / "new")
    assert (tmp_path / "new").stat().st_mode == old.stat().st_mode


@pytest.mark.parametrize(
    ("failure", "raised", "message"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt, None),
        (OSError(errno.ENOSPC, "no space"), LimitError, "cannot write: the disk is full"),
    ],
)
def test_a_failure_leaves_the_old_file(failure, raised, message, old, tmp_path):
    with pytest.raises(raised, match=message):
        write_new(old, failure)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_pipe_is_written_directly(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        write_new(pipe)
        assert received.result() == b"new"
    assert pipe.is_fifo()


def test_redirected_standard_output_is_not_replaced(old):
    code = "from logic_lgg.files.atomic import replacing\nwith replacing('/dev/stdout') as s: s.write(b'new')"
    with old.open("ab") as stream:
        subprocess.run([sys.executable, "-c", code], stdout=stream, check=True)
    assert old.read_text() == "oldnew"


@pytest.mark.parametrize("write", [write_new, check_writable])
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
