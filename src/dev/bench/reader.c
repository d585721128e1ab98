/* The C side of the benchmarks. MODE is "one" (read a key and leave), "paste" or "answer". */
#include <curses.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>

static void say(const char *text)
{
    if (write(1, text, strlen(text)) < 0)
        _exit(1);
}

int main(int argc, char **argv)
{
    const char *mode = argc > 1 ? argv[1] : "one";
    setlocale(LC_ALL, "");
    initscr();
    raw();
    noecho();
    keypad(stdscr, TRUE);
    if (strcmp(mode, "one") == 0) {
        getch();
    } else {
        int answers = strcmp(mode, "answer") == 0;
        long count = 0;
        char done[40];
        refresh();
        say("<ready>");
        for (int key; (key = getch()) != '$' && key != ERR; count++)
            if (answers)
                say("!");
        snprintf(done, sizeof done, "<done %ld 0>", count);
        say(done);
    }
    endwin();
    return 0;
}
