"""A `logic-lgg` that starts at once. Most of a short command's time goes to imports, so `server.py` does
them once and forks for each command, and `client.py` stands in for the command."""

import atexit
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

_HERE = Path(__file__).resolve().parent


@cache
def warm_command():
    """The path of an executable called logic-lgg, whose folder can go on the PATH."""
    folder = Path(tempfile.mkdtemp(prefix="warm-"))
    atexit.register(shutil.rmtree, folder)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(str(folder / "socket"))
        listener.listen()
        server = subprocess.Popen(
            [sys.executable, "-m", "tests.warm.server", str(listener.fileno())],
            cwd=_HERE.parent.parent,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,  # unused; Python sets its streams up by what they are at the start
            pass_fds=[listener.fileno()],
            start_new_session=True,
        )
    atexit.register(server.communicate)
    client = shlex.join([sys.executable, "-I", "-S", str(_HERE / "client.py"), str(folder / "socket")])
    command = folder / "logic-lgg"
    command.write_text(f'#!/bin/sh\nexec {client} "$@"\n')
    command.chmod(0o700)
    return command
