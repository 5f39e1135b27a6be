"""Grounds and solves one program, as a process of its own. `solving` runs this file as a script.

The job is one line of JSON on standard input, and the outcome is JSON on standard output. Only clingo is
imported, so that it starts quickly.
"""

from __future__ import annotations

import json
import os
import signal
import sys
import threading
from contextlib import suppress
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from clingo import Symbol

__all__: list[str] = []


def _end_with_parent() -> None:
    """The parent keeps our input open for as long as it lives."""
    os.read(0, 1)
    os._exit(1)


def _limit_memory(most: int) -> None:
    """A program that grounds for ever would otherwise fill the machine before its time is up."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY or soft > most:
            resource.setrlimit(resource.RLIMIT_DATA, (most, hard))


def _plain(symbol: Symbol) -> Any:
    """A number, or a list of a name and arguments."""
    kind = symbol.type.name
    if kind == "Number":
        return symbol.number
    if kind != "Function":
        return [str(symbol)]
    return ["-" * symbol.negative + symbol.name, *map(_plain, symbol.arguments)]


def _outcome(source: str) -> dict[str, Any]:
    import clingo

    messages: list[str] = []
    options = ["--warn=none", "--project=show", "--opt-mode=optN", "--models=2"]
    control = clingo.Control(options, logger=lambda _, message: messages.append(message))
    models: list[set[Symbol]] = []
    try:
        control.add(source)
        control.ground([("base", [])])
        with control.solve(yield_=True) as handle:
            for model in handle:
                if model.optimality_proven or not model.cost:
                    models.append(set(model.symbols(shown=True)))
    except RuntimeError as error:
        return {"error": (messages or [str(error)])[0]}
    return {
        "atoms": [_plain(symbol) for symbol in sorted(models[0])] if models else None,
        "unique": all(model == models[0] for model in models),
    }


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the parent too, which decides
    job = json.loads(sys.stdin.buffer.readline())
    threading.Thread(target=_end_with_parent, daemon=True).start()
    sys.path[:] = job["path"]
    _limit_memory(job["memory"])
    try:
        text = json.dumps(_outcome(job["source"]))
    except MemoryError:
        text = '{"out_of_memory": true}'
    except RecursionError:
        text = '{"error": "a shown term is nested too deeply"}'
    print(text, flush=True)
    os._exit(0)  # freeing a large ground program takes long


if __name__ == "__main__":
    _main()
