/* What life.js does, over ncurses. */
#include <curses.h>
#include <stdlib.h>
#include <string.h>

int main(int count, char **arguments)
{
    keypad(initscr(), TRUE);
    addstr("inside");
    refresh();
    if (count < 2 || strcmp(arguments[1], "read") == 0) {
        while (getch() != 'q')
            continue;
        return endwin();
    }
    endwin();
    puts("away");
    while (strcmp(arguments[1], "busy") == 0)
        continue;
    return system("cat") != 0;
}
