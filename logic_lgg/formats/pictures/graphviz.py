"""Running Graphviz, from the pygraphviz package or from the system."""

from __future__ import annotations

import importlib.util
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence

from logic_lgg.errors import LggError, LimitError

__all__ = ["render"]

_PYGRAPHVIZ = """
import sys, pygraphviz
for graph in sys.stdin.buffer.read().decode().split("\\n\\n"):
    sys.stdout.buffer.write(pygraphviz.AGraph(string=graph).draw(format="svg", prog="dot"))
"""


def render(graphs: Sequence[str], seconds: float) -> list[bytes]:
    """The SVG for each DOT text, which must have no empty line.

    A process of its own can be stopped, and takes no result down if it crashes.
    """
    dot = "\n\n".join(graph.strip() for graph in graphs)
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
            return re.findall(rb"<svg.*?</svg>", done.stdout, re.DOTALL)
        complaint = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = f"Graphviz failed: {complaint or f'exit status {done.returncode}'}"
    raise LggError(cause)
