"""Imports the package, and runs each client's command in a fork. Ends when its standard input closes."""

import atexit
import gc
import importlib
import marshal
import os
import pkgutil
import select
import signal
import socket
import sys
import traceback
from contextlib import suppress

import typer

import logic_lgg
from logic_lgg.cli import main
from logic_lgg.cli.app import build_app


def warm_up():
    for module in pkgutil.walk_packages(logic_lgg.__path__, "logic_lgg."):
        if not {"__main__", "postgres", "spark"} & set(module.name.split(".")):
            importlib.import_module(module.name)
    logic_lgg.parse_query("ASK { ?s ?p ?o }")
    # Typer imports much when it first parses arguments.
    typer.main.get_command(build_app()).commands["lgg"].make_context("lgg", ["a", "b", "--timeout", "1"])
    gc.freeze()


def become(client):
    _, streams, _, _ = socket.recv_fds(client, 1, 3)
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    arguments, folder, environment = marshal.load(client.makefile("rb"))
    sys.argv = ["logic-lgg", *arguments]
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)


def exit_status():
    try:
        main()
    except SystemExit as ending:
        return ending.code or 0
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        atexit._run_exitfuncs()
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()


def serve(listener):
    running = set()
    while sys.stdin not in select.select([sys.stdin, listener], [], [])[0]:
        running = {child for child in running if not os.waitpid(child, os.WNOHANG)[0]}
        with listener.accept()[0] as client:
            if not (child := os.fork()):
                try:
                    become(client)
                    client.send(bytes([exit_status()]))
                finally:
                    os._exit(0)
            running.add(child)
    for child in running:
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)


if __name__ == "__main__":
    warm_up()
    serve(socket.socket(fileno=int(sys.argv[1])))
