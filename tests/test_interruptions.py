"""Ctrl-C ends a run cleanly wherever it lands."""

import builtins
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from logic_lgg.engines.sql.connecting import connect
from logic_lgg.files import atomic
from logic_lgg.model import Budget
from logic_lgg.model.interruptions import holding_interruption
from logic_lgg.model.settings import Settings


def test_an_interruption_waits_for_the_end_of_the_block_and_replaces_its_error():
    steps = []
    with pytest.raises(KeyboardInterrupt), holding_interruption() as held:
        steps.append(held.is_pending())
        signal.raise_signal(signal.SIGINT)
        steps.append(held.is_pending())
        raise ConnectionError
    assert steps == [False, True]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_second_interruption_does_not_wait():
    presses = []
    with pytest.raises(KeyboardInterrupt), holding_interruption():
        for press in range(3):
            signal.raise_signal(signal.SIGINT)
            presses.append(press)
    assert presses == [0]


def test_a_ctrl_c_that_only_ends_a_budget_is_not_held():
    budget = Budget()
    with budget.interruptible():
        with holding_interruption() as held:
            signal.raise_signal(signal.SIGINT)
        assert budget.interrupted and not held.is_pending()
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_other_threads_have_no_signals_to_hold():
    def handler_inside():
        with holding_interruption():
            return signal.getsignal(signal.SIGINT)

    with ThreadPoolExecutor() as pool:
        assert pool.submit(handler_inside).result() is signal.default_int_handler


MAIN_WITH = """
import signal, time
from logic_lgg.cli import app, main

def press(*_):
    signal.raise_signal(signal.SIGINT)

def in_a_finalizer(_):
    type("Garbage", (), {{"__del__": press}})()
    time.sleep(60)

def in_an_import(_):
    try:
        press()
    except KeyboardInterrupt as error:
        raise ImportError from error

def in_a_constructor(_):
    type("HalfBuilt", (), {{"__init__": press, "__del__": lambda self: self.missing}})()

def bug(_):
    raise ImportError

app.build_app = {}
main()
"""


def main_with(name):
    return subprocess.run([sys.executable, "-c", MAIN_WITH.format(name)], capture_output=True, text=True)


@pytest.mark.parametrize("where", ["in_a_finalizer", "in_an_import", "in_a_constructor"])
def test_a_ctrl_c_in_an_awkward_place_ends_the_command_with_one_line(where):
    done = main_with(where)
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


WHILE_LOADING = """
import runpy, signal, sys

def press(event, arguments):
    if event == "import" and arguments[0] == "typer":
        signal.raise_signal(signal.SIGINT)

sys.addaudithook(press)
runpy.run_module("logic_lgg", run_name="__main__")
"""


def test_ctrl_c_while_the_command_is_being_loaded():
    done = subprocess.run([sys.executable, "-c", WHILE_LOADING], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")


def test_ctrl_c_waits_until_duckdb_is_loaded(monkeypatch):
    loaded, load = [], builtins.__import__

    def press_and_load(name, *arguments):
        if name.endswith("duck.database"):
            signal.raise_signal(signal.SIGINT)
            loaded.append(name)
        return load(name, *arguments)

    monkeypatch.setattr(builtins, "__import__", press_and_load)
    with pytest.raises(KeyboardInterrupt):
        connect(Settings("duckdb"))
    assert len(loaded) == 1


@pytest.mark.parametrize("begin", [atomic.check_writable, lambda path: atomic.replacing(path).__enter__()])
def test_ctrl_c_leaves_no_temporary_file_that_was_just_made(begin, tmp_path, monkeypatch):
    def create_and_press(target, create=atomic._create_beside):
        temporary = create(target)
        signal.raise_signal(signal.SIGINT)
        return temporary

    monkeypatch.setattr(atomic, "_create_beside", create_and_press)
    with pytest.raises(KeyboardInterrupt):
        begin(tmp_path / "out.nt")
    assert not list(tmp_path.iterdir())


def test_a_bug_is_not_called_an_interruption():
    done = main_with("bug")
    assert (done.returncode, done.stderr.splitlines()[-1]) == (1, "ImportError")
