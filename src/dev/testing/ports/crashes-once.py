"""A subject that counts its starts and requests in the file argv[1], and crashes at number argv[2] in the way argv[3]."""

import os
import socket
import sys
import tty


def count():
    with open(sys.argv[1], "a") as file:
        file.write(".")
        is_due = file.tell() == int(sys.argv[2])
    if is_due:
        os.abort() if sys.argv[3] == "abort" else os._exit(1)


count()
player = socket.socket(socket.AF_UNIX)
player.connect(os.environ["CURSES_CONFORMANCE_SOCKET"])
player.sendall(b"hello 1\ncalls getch\nready\n")
for line in player.makefile():
    request = line.split()[0]
    count()
    if request == "start":
        tty.setcbreak(0)
        player.sendall(b"started\n")
    elif request == "call":
        player.sendall(b"return value=%d\n" % os.read(0, 1)[0])
    elif request == "end":
        break
