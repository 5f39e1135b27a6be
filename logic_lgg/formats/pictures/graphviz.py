"""Running Graphviz, from the pygraphviz package or from the system."""

from __future__ import annotations

import importlib.util
import shutil
import subprocess
import sys

from logic_lgg.errors import LggError, LimitError

__all__ = ["render"]

_PYGRAPHVIZ = """
import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
sys.stdout.buffer.write(graph.draw(format="svg", prog="dot"))
"""


def render(dot: str, seconds: float) -> bytes:
    """The SVG for a DOT text. A process of its own can be stopped, and takes no result down if it crashes."""
    commands = [[sys.executable, "-P", "-c", _PYGRAPHVIZ]] if importlib.util.find_spec("pygraphviz") else []
    if program := shutil.which("dot"):
        commands.append([program, "-Tsvg"])
    cause = (
        "drawing needs Graphviz: run 'pip install pygraphviz', or install it from "
        "https://graphviz.org/download/ so that 'dot' is on the PATH"
    )
    for command in commands:
        try:
            done = subprocess.run(command, input=dot.encode(), capture_output=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            raise LimitError(f"Graphviz found no layout within {seconds:g} seconds") from None
        if done.returncode == 0:
            return done.stdout
        complaint = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = f"Graphviz failed: {complaint or f'exit status {done.returncode}'}"
    raise LggError(cause)
