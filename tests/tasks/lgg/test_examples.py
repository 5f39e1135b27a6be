"""Each file in examples/*/expected opens with a command, and goes on with what that command prints."""

import shlex

import pytest

from tests.support import EXAMPLES, run, sampled

EXPECTED = sorted(EXAMPLES.glob("*/expected/*"))


@pytest.mark.parametrize(
    "expected", sampled(EXPECTED, every=3), ids=lambda path: f"{path.parents[1].name}/{path.name}"
)
def test_example(expected):
    command, _, output = expected.read_text(encoding="utf-8").partition("\n")
    done = run(*shlex.split(command.removeprefix("# logic-lgg ")), cwd=expected.parents[1])
    assert (f"# exit {done.returncode}: {done.stderr}" if done.returncode else done.stdout) == output
