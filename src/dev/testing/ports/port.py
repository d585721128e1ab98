"""A small curses with a thread that reads and a queue that times out. With an argument its timers are 1 ms late."""

import os
import queue
import socket
import sys
import threading
import tty

KEYS = {b"\x1bOA": 259, b"\x1b[3~": 330, b"\x1b[15~": 269}
LATENESS = len(sys.argv) - 1
settings = {"timeout": -1, "halfdelay": 0, "set_escdelay": 1000, "keypad": 0}
unread, held = queue.Queue(), bytearray()


def read_on():
    while byte := os.read(0, 1):
        unread.put(byte)


def next_byte(ms):
    try:
        return unread.get(ms != 0, None if ms < 0 else (ms + LATENESS) / 1000)
    except queue.Empty:
        return b""


def getch():
    byte = not held and next_byte(100 * settings["halfdelay"] or settings["timeout"])
    while byte:
        held.extend(byte)
        if settings["keypad"] and bytes(held) in KEYS:
            code = KEYS[bytes(held)]
            held.clear()
            return code
        is_open = settings["keypad"] and any(key.startswith(held) for key in KEYS)
        byte = is_open and next_byte(settings["set_escdelay"])
    return held.pop(0) if held else -1


def call(name, args):
    if name == "getch":
        return getch()
    if name == "halfdelay" and not 1 <= args[0] <= 255 or name == "set_escdelay" and args[0] < 0:
        return -1
    settings.update({"halfdelay": 0} if name == "cbreak" else {name: args and args[-1]})
    return 0


player = socket.socket(socket.AF_UNIX)
player.connect(os.environ["CURSES_CONFORMANCE_SOCKET"])
player.sendall(f"hello 1\ncalls getch cbreak noecho {' '.join(settings)}\nterminfo none\nready\n".encode())
for line in player.makefile():
    request, *words = line.split()
    if request == "start":
        tty.setcbreak(0)
        threading.Thread(target=read_on, daemon=True).start()
        player.sendall(b"started\n")
    elif request == "call":
        player.sendall(b"return value=%d\n" % call(words[0], [int(word) for word in words[1:]]))
    elif request == "end":
        break
