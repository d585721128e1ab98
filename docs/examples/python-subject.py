"""A subject over all of Python's curses module that reads or affects input.

curses-conformance run --subject "python3 python-subject.py"

The first process only shakes hands. It forks one for each scenario, so that nothing is carried over.
"""

import curses
import fcntl
import locale
import os
import signal
import socket
import termios

OK, ERR, KEY_CODE_YES = 0, -1, 256
SIGNALS = "SIGHUP SIGINT SIGQUIT SIGTERM SIGTSTP SIGUSR2".split()
windows = {}
handled = set()


def get_wch(window, *place):
    key = window.get_wch(*place)
    return (KEY_CODE_YES, key) if isinstance(key, int) else (OK, ord(key))


def getmouse():
    _, x, y, _, state = curses.getmouse()
    return OK, f"{y},{x},{state}"


def size(name):
    curses.update_lines_cols()
    return getattr(curses, name)


def pointer(text):
    return (OK, text) if text else ERR


def encoded(text):
    return "x" + text.hex() if isinstance(text, bytes) else text


# The calls that take no window. Python's arguments are C's, unless a lambda says otherwise.
CALLS = {
    name: getattr(curses, name)
    for name in """cbreak nocbreak raw noraw echo noecho nl nonl flushinp qiflush noqiflush halfdelay set_escdelay
    get_escdelay has_key ungetch typeahead napms def_prog_mode def_shell_mode reset_prog_mode reset_shell_mode savetty
    resetty endwin isendwin mouseinterval beep curs_set doupdate resizeterm resize_term is_term_resized filter use_env
    """.split()
}
CALLS.update(
    unget_wch=lambda code: curses.unget_wch(chr(code)),
    erasechar=lambda: curses.erasechar()[0],
    killchar=lambda: curses.killchar()[0],
    keyname=lambda key: pointer(curses.keyname(key)),
    unctrl=lambda character: pointer(curses.unctrl(character)),
    tigetstr=lambda name: pointer(curses.tigetstr(name.decode())),
    meta=lambda _, on: curses.meta(on),
    intrflush=lambda _, on: curses.intrflush(on),
    mousemask=curses.mousemask,
    getmouse=getmouse,
    ungetmouse=lambda state, y, x: curses.ungetmouse(0, x, y, 0, state),
    LINES=lambda: size("LINES"),
    COLS=lambda: size("COLS"),
)

# The methods of a window. Each is C's function in all the forms that the key lists, with the place first.
METHODS = {
    "getch wgetch mvgetch mvwgetch": curses.window.getch,
    "get_wch wget_wch mvget_wch mvwget_wch": get_wch,
    "getstr wgetstr mvgetstr mvwgetstr getnstr wgetnstr mvgetnstr mvwgetnstr": lambda w, *args: (OK, w.getstr(*args)),
    "addstr waddstr mvaddstr mvwaddstr": curses.window.addstr,
    "timeout wtimeout": curses.window.timeout,
    "move wmove": curses.window.move,
    "erase werase": curses.window.erase,
    "clear wclear": curses.window.clear,
    "clrtoeol wclrtoeol": curses.window.clrtoeol,
    "refresh wrefresh prefresh": curses.window.refresh,
    "wnoutrefresh pnoutrefresh": curses.window.noutrefresh,
    "wscrl": curses.window.scroll,
    "wresize": curses.window.resize,
    "wenclose": curses.window.enclose,
    "getmaxy": lambda window: window.getmaxyx()[0],
    "getmaxx": lambda window: window.getmaxyx()[1],
    **{name: getattr(curses.window, name) for name in "keypad nodelay notimeout scrollok mvwin touchwin redrawwin clearok leaveok".split()},
}
METHODS = {name: method for names, method in METHODS.items() for name in names.split()}
IN_STDSCR = {name for name in METHODS if "w" + name in METHODS or (name[:2] == "mv" and "mvw" + name[2:] in METHODS)}

MAKERS = {
    "newwin": curses.newwin,
    "newpad": curses.newpad,
    "derwin": lambda parent, *place: windows[parent].derwin(*place),
    "subwin": lambda parent, *place: windows[parent].subwin(*place),
}

# Python drops what these return.
HIDDEN = [name for name in METHODS if name.endswith(("getstr", "getnstr"))] + ["mouseinterval"]


def make_call(name, args):
    if name in MAKERS:
        windows.pop(args[0], None)
        windows[args[0]] = MAKERS[name](*args[1:])
    elif name in IN_STDSCR:
        return METHODS[name](windows[0], *args)
    elif name in METHODS:
        # Python has no null window, so this answers as the protocol's table says.
        if args[0] not in windows:
            return OK if name in ("wtimeout", "wenclose") else ERR
        return METHODS[name](windows[args[0]], *args[1:])
    else:
        return CALLS[name](*args)


def answer(name, words):
    args = [bytes.fromhex(word[1:]) if word[0] == "x" else int(word) for word in words]
    try:
        result = make_call(name, args)
    except (curses.error, KeyError, OverflowError, TypeError, ValueError):
        result = ERR
    value, *stored = result if isinstance(result, tuple) else [int(result or OK)]
    fields = [f"value={value}"] + [f"stored={encoded(item)}" for item in stored]
    names_window = name in MAKERS or name in ("meta", "intrflush") or (name in METHODS and name not in IN_STDSCR)
    window = windows.get(args[0] if names_window else 0)
    if window:
        fields.append("cursor=%d,%d" % window.getyx())
    if handled:
        fields.append("signals=" + ",".join(handled))
        handled.clear()
    return "return " + " ".join(fields)


def look(window):
    """Reading a window's text moves its cursor, which would change the next refresh. So a copy is read."""
    if not window:
        return "window null=1"
    rows, columns = window.getmaxyx()
    copy = curses.newpad(rows, columns)
    window.overwrite(copy, 0, 0, 0, 0, rows - 1, columns - 1)
    text = ",".join(encoded(copy.instr(y, 0).rstrip(b" ")) for y in range(rows))
    return "window cursor=%d,%d text=%s" % (*window.getyx(), text)


def start(fields):
    ways = fields.get("with", "").split(",")
    for way, name, handler in [
        ("job", "SIGTSTP", signal.SIG_DFL),
        ("no-sigint", "SIGINT", signal.SIG_DFL),
        ("no-sigterm", "SIGTERM", signal.SIG_DFL),
        ("winch", "SIGWINCH", note_signal),
    ]:
        if way in ways:
            signal.signal(getattr(signal, name), handler)
    try:
        locale.setlocale(locale.LC_ALL, "")
    except locale.Error:
        locale.setlocale(locale.LC_ALL, "C")
    for call in filter(None, fields.get("before", "").split(",")):
        name, *args = call.split(":")
        CALLS[name](*map(int, args))
    try:
        windows[0] = curses.initscr()
    except curses.error:
        return "refused"
    return "started"


def attach(path):
    os.setsid()
    terminal = os.open(path, os.O_RDWR)
    fcntl.ioctl(terminal, termios.TIOCSCTTY, 0)
    for descriptor in range(3):
        os.dup2(terminal, descriptor)
    os.close(terminal)


def play_scenario():
    for line in connection.makefile("r"):
        request, *words = line.split()
        if request == "tty":
            attach(words[0])
        elif request == "env":
            os.environb[words[0].encode()] = bytes.fromhex(words[1][1:])
        elif request == "start":
            send(start(dict(word.split("=") for word in words)))
        elif request == "call":
            send(answer(words[0], words[1:]))
        elif request == "look":
            send(look(windows.get(int(words[0]))))
        elif request == "sync":
            send("synced")
        elif request == "end":
            break
    os._exit(0)


def note_signal(number, _):
    handled.add(signal.Signals(number).name)


def send(*lines):
    connection.sendall("".join(line + "\n" for line in lines).encode())


for name in SIGNALS:
    signal.signal(getattr(signal, name), note_signal)
connection = socket.socket(socket.AF_UNIX)
connection.connect(os.environ["CURSES_CONFORMANCE_SOCKET"])
send(
    "hello 1",
    "name Python curses",
    "calls " + " ".join([*CALLS, *METHODS, *MAKERS]),
    "hides " + " ".join(HIDDEN),
    "observes signals termios modes bells screen cursor text",
    "starts job winch pipe no-sigint no-sigterm",
    "features reuse",
    "ready",
)

# A scenario that brings a terminal starts with "tty". Any other is played where this process was started.
while connection.recv(1, socket.MSG_PEEK) == b"t":
    handled.clear()
    child = os.fork()
    if child == 0:
        play_scenario()
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status != 0:
        os._exit(128 - status if status < 0 else status)
    send("ended")
play_scenario()
