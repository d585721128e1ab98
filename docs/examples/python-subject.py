"""A subject over Python's curses module.

curses-conformance run --preload-clock --subject "python3 python-subject.py"
"""

import curses
import locale
import os
import signal
import socket

OK, ERR, KEY_CODE_YES = 0, -1, 256
windows = {}
handled = set()


def get_wch(window):
    key = window.get_wch()
    return (KEY_CODE_YES, key) if isinstance(key, int) else (OK, ord(key))


def newwin(number, *geometry):
    windows[number] = curses.newwin(*geometry)


# Left out, because Python changes them: getstr hides its return value, set_escdelay refuses 0,
# and ungetch refuses negative keys.
PLAIN = "cbreak nocbreak raw noraw echo noecho nl nonl flushinp qiflush noqiflush halfdelay".split()
CALLS = {name: getattr(curses, name) for name in PLAIN + ["get_escdelay", "has_key"]}
CALLS.update(
    getch=lambda: windows[0].getch(),
    mvgetch=lambda y, x: windows[0].getch(y, x),
    get_wch=lambda: get_wch(windows[0]),
    timeout=lambda ms: windows[0].timeout(ms),
    meta=lambda _, on: curses.meta(on),
    intrflush=lambda _, on: curses.intrflush(on),
    newwin=newwin,
    # A null window raises KeyError, which counts as ERR.
    wgetch=lambda number: windows[number].getch(),
    mvwgetch=lambda number, y, x: windows[number].getch(y, x),
    keypad=lambda number, on: windows[number].keypad(on),
    nodelay=lambda number, on: windows[number].nodelay(on),
    notimeout=lambda number, on: windows[number].notimeout(on),
    wtimeout=lambda number, ms: windows[number].timeout(ms) if number in windows else None,
)


def answer(name, args):
    try:
        result = CALLS[name](*map(int, args))
    except (curses.error, KeyError, OverflowError):
        result = ERR
    value, *stored = result if isinstance(result, tuple) else [int(result or OK)]
    fields = [f"value={value}"] + [f"stored={item}" for item in stored]
    if handled:
        fields.append("signals=" + ",".join(handled))
        handled.clear()
    return "return " + " ".join(fields)


for name in "SIGHUP SIGINT SIGQUIT SIGTERM SIGTSTP SIGUSR2".split():
    signal.signal(getattr(signal, name), lambda number, _: handled.add(signal.Signals(number).name))

connection = socket.socket(socket.AF_UNIX)
connection.connect(os.environ["CURSES_CONFORMANCE_SOCKET"])
player = connection.makefile("w")
hello = ["hello 1", "name Python curses", "calls " + " ".join(CALLS), "observes signals termios modes bells screen"]
print(*hello, "ready", sep="\n", file=player, flush=True)

for line in connection.makefile("r"):
    request, *words = line.split()
    if request == "start":
        locale.setlocale(locale.LC_ALL, "")
        windows[0] = curses.initscr()
        print("started", file=player, flush=True)
    elif request == "call":
        print(answer(words[0], words[1:]), file=player, flush=True)
    elif request == "end":
        break
