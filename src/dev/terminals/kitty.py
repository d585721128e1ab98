"""Runs under "kitty +launch". Takes what to record as JSON, and prints what kitty's own encoders make of it."""
import json
import sys
from itertools import groupby

import kitty.fast_data_types as core
from kitty.config import build_ansi_color_table
from kitty.constants import str_version
from kitty.options.types import defaults
from kitty.window import Window

ACTIONS = {'press': core.GLFW_PRESS, 'repeat': core.GLFW_REPEAT, 'release': core.GLFW_RELEASE}
MODIFIERS = {'shift': core.GLFW_MOD_SHIFT, 'ctrl': core.GLFW_MOD_CONTROL, 'alt': core.GLFW_MOD_ALT}
BUTTONS = {'none': 0, 'left': 1, 'middle': 2, 'right': 3, 'wheelup': 4, 'wheeldown': 5,
           'wheelleft': 6, 'wheelright': 7, 'button8': 8, 'button9': 9}


class Terminal:
    """A kitty screen with no window. It keeps what would go to the program."""

    destroyed = False
    paste_text = Window.paste_text
    report_color = Window.report_color
    set_color_table_color = Window.set_color_table_color
    set_dynamic_color = Window.set_dynamic_color

    def __init__(self, modes):
        self.sent = b''
        self.screen = core.Screen(self, 24, wanted['columns'], 0, 10, 20, 0, self)
        self.screen.color_profile.update_ansi_color_table(build_ansi_color_table(defaults))
        core.parse_bytes(self.screen, modes.encode())

    def write(self, data):
        self.sent += data


def press(key, flags, keypad):
    name, held = key['key'], key['modifiers']
    code = ord(key['character']) if key['character'] else getattr(core, 'GLFW_FKEY_' + name.upper().replace('PAGE', 'PAGE_').replace('BEGIN', 'KP_BEGIN'))
    return core.encode_key_for_tty(
        key=code, shifted_key=ord(key['shifted']) if key['shifted'] else 0, mods=sum(MODIFIERS[one] for one in held),
        action=ACTIONS[key['action']], text=key['text'], key_encoding_flags=flags, cursor_key_mode=keypad).encode()


def point(modes, event):
    _, action, chord, y, x = event.split()
    *held, button = chord.split('+')
    kind = {'press': core.PRESS, 'release': core.RELEASE}.get(action, core.MOVE if button == 'none' else core.DRAG)
    terminal = Terminal(modes)
    core.send_mouse_event(terminal.screen, int(x), int(y), BUTTONS[button], kind, sum(MODIFIERS[one] for one in held))
    return terminal.sent


def rows():
    for mode, flags, keypad in wanted['keyModes']:
        for key in wanted['keys']:
            yield mode, key['name'], press(key, flags, keypad)
    for mode, modes in wanted['mouseModes']:
        for event in wanted['mouseEvents']:
            yield mode, event, point(modes, event)
    for mode, queries in wanted['queries'].items():
        for name, query in queries.items():
            yield mode, name, Terminal(query).sent
    for name, text in wanted['pastes'].items():
        terminal = Terminal('\x1b[?2004h')
        terminal.paste_text(text)
        yield 'paste', name, terminal.sent
    terminal = Terminal('\x1b[?1004h')
    for name in 'focusin', 'focusout':
        terminal.sent = b''
        terminal.screen.focus_changed(name == 'focusin')
        yield 'focus', name, terminal.sent


def widths():
    for code in range(0xa0, 0xf0000):
        width = 1 if 0xd800 <= code < 0xe000 else core.wcwidth(code)
        widens = width == 1 and not 0xd800 <= code < 0xe000 and core.wcswidth(chr(code) + '\ufe0f') == 2
        yield code, '1+' if widens else str(abs(width))


wanted = json.load(sys.stdin)
core.set_options(defaults)
if wanted == 'widths':
    found = [next(run) for _, run in groupby(widths(), lambda pair: pair[1])]
else:
    found = [[mode, name, sent.decode('latin1')] for mode, name, sent in rows()]
print(json.dumps(['kitty ' + str_version, found]))
