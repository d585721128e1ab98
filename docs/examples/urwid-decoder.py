import os
import urwid

out = open(os.environ['CURSES_CONFORMANCE_KEYS'], 'a', buffering=1)
NAMES = {'page up': 'pageup', 'page down': 'pagedown', 'meta ': 'alt+', 'ctrl ': 'ctrl+', 'shift ': 'shift+', 'esc': 'escape', '<0>': 'ctrl+space', 'status ok': 'unknown'}
BUTTONS = ['none', 'left', 'middle', 'right', 'wheelup', 'wheeldown']


def name_of(key):
    for theirs, ours in NAMES.items():
        key = key.replace(theirs, ours)
    return 'space' if key == ' ' else key.replace('+ ', '+space')


def report(keys, raw):
    for key in keys:
        if isinstance(key, str):
            print(name_of(key), file=out)
        elif 'mouse' in key[0]:
            held, action = key[0].replace('drag', 'move').split('mouse ')
            print('mouse', action, name_of(held) + BUTTONS[int(key[1])], key[3], key[2], file=out)
        else:
            print('unknown', file=out)
    return []


loop = urwid.MainLoop(urwid.SolidFill(), input_filter=report)
loop.set_alarm_in(0, lambda *_: print('ready', file=out))
loop.run()
