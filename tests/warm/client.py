"""`client.py SOCKET ARGUMENT...` hands its arguments, folder, environment and streams to the server."""

import _socket  # `socket` would double the time that this takes
import marshal
import os
import struct
import sys


def main(address, *arguments):
    if any(argument.startswith("/dev/fd/") for argument in arguments):  # from <(...); no fork has it open
        os.execv(sys.executable, [sys.executable, "-m", "logic_lgg", *arguments])
    server = _socket.socket(_socket.AF_UNIX)
    server.connect(address)
    server.sendmsg([b"."], [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, struct.pack("3i", 0, 1, 2))])
    server.sendall(marshal.dumps((arguments, os.getcwd(), dict(os.environ))))
    status = server.recv(1)
    sys.exit(status[0] if status else "Traceback: none, as the command died without an exit status")


if __name__ == "__main__":
    main(*sys.argv[1:])
