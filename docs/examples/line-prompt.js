// Asks for a name, with erase and kill, and greets it.
import { addstr, endwin, ERR, getn_wstr, initscr, keypad } from 'curses-conformance/curses';

// Follow ncurses 6.5. In 6.4 a line is read in raw mode, where Ctrl-C is only a character.
keypad(initscr({ ncursesPatch: 20250216 }), true);
addstr('Your name: ');
const { status, text } = await getn_wstr(40);
endwin();

if (status === ERR) process.exitCode = 1;
else console.log(`Hello, ${JSON.stringify(text)}`);
