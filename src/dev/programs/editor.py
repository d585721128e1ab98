"""Reads keys through Python's curses module, as a small full-screen program does."""
import curses


def main(screen):
    curses.mousemask(curses.ALL_MOUSE_EVENTS)
    while True:
        key = screen.get_wch()
        if key == curses.KEY_MOUSE:
            key = curses.getmouse()
        screen.erase()
        screen.addstr(0, 0, repr(key))


curses.wrapper(main)
