"""Ctrl-C ends a run cleanly wherever it lands."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from logic_lgg.model import Budget
from logic_lgg.model.interruptions import holding_interruption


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
from logic_lgg.cli import app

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

def bug(_):
    raise ImportError

app.build_app = {}
app.main()
"""


def main_with(name):
    return subprocess.run([sys.executable, "-c", MAIN_WITH.format(name)], capture_output=True, text=True)


@pytest.mark.parametrize("where", ["in_a_finalizer", "in_an_import"])
def test_the_command_hears_a_ctrl_c_that_python_would_drop_or_disguise(where):
    done = main_with(where)
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


def test_a_bug_is_not_called_an_interruption():
    done = main_with("bug")
    assert (done.returncode, done.stderr.splitlines()[-1]) == (1, "ImportError")
