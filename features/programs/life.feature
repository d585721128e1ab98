@edition-2 @quirk
Feature: Stops, pipes, subwindows and saved modes

  Scenario: An untimed read goes on after fg
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho()
    When the program receives SIGTSTP after 200ms
    And the job is resumed after 200ms
    And the terminal sends "a" after 200ms
    Then getch() returns 'a' after 600ms

  Scenario: fg discards what was pushed back, and a call waits for it
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho(); nodelay(stdscr, TRUE); ungetch('a')
    When the terminal sends "\x1a"
    And the job is resumed after 300ms
    Then getch() returns ERR after 300ms

  Scenario: A job that is never resumed leaves the terminal to the shell
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\x1a" after 200ms
    Then getch() blocks
    And the terminal's modes include "icanon echo"
    And the terminal's keypad mode is off

  Scenario: fg resumes curses even after endwin
    Given the program runs as a job of a shell
    And the program calls cbreak(); refresh(); endwin()
    When the program receives SIGTSTP
    And the job is resumed after 100ms
    Then isendwin() returns FALSE after 100ms

  Scenario: A program with its own SIGWINCH handler resizes the screen itself
    Given the program has its own SIGWINCH handler
    And the program calls cbreak(); noecho(); nodelay(stdscr, TRUE)
    When the terminal is resized to 30 rows and 100 columns
    Then getch() returns ERR
    And is_term_resized(30, 100) returns TRUE
    And resizeterm(30, 100) returns OK
    And getch() returns KEY_RESIZE
    And getmaxx(stdscr) returns 100

  Scenario: A lone ESC at the end of a pipe waits for nothing
    Given standard input is a pipe holding "\e"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(500)
    Then getch() returns 27 after 0ms
    And getch() returns ERR after 0ms

  Scenario: A subwindow must fit its parent
    Given the program calls w = newwin(5, 10, 2, 2)
    Then s = derwin(w, 5, 10, 1, 0) returns NULL
    And s = subwin(w, 1, 1, 0, 0) returns NULL
    And s = derwin(w, 0, 0, 1, 4) returns OK
    And getmaxy(s) returns 4
    And getmaxx(s) returns 6

  Scenario: A subwindow scrolls only its own part of the parent
    Given the program calls cbreak(); addstr("ab\ncd"); s = derwin(stdscr, 2, 1, 0, 1); scrollok(s, TRUE)
    When the terminal sends "x"
    Then mvwgetch(s, 1, 0) returns 'x'
    And row 0 shows "ax"
    And row 1 shows "c"

  Scenario: A subwindow is cut when its parent shrinks
    Given the program calls s = derwin(stdscr, 5, 10, 8, 35)
    When the terminal is resized to 10 rows and 40 columns
    And the program calls refresh()
    Then getmaxy(s) returns 2
    And getmaxx(s) returns 5

  Scenario: The window queries follow the options
    When the program calls nodelay(stdscr, TRUE); notimeout(stdscr, TRUE)
    Then is_nodelay(stdscr) returns TRUE
    And is_notimeout(stdscr) returns TRUE
    And wgetdelay(stdscr) returns 0

  Scenario: A window's position converts to the screen's
    Given the program calls w = newwin(5, 20, 3, 10)
    Then wmouse_trafo(w, 2, 4, TRUE) returns TRUE with 5, 14
    And wmouse_trafo(w, 5, 0, TRUE) returns FALSE with 5, 0

  Scenario: reset_prog_mode goes back to the modes of def_prog_mode
    Given the program calls cbreak(); reset_shell_mode(); def_prog_mode(); reset_prog_mode()
    Then the terminal's modes include "icanon echo"

  Scenario: A signal does not cut napms short
    When the program receives SIGUSR2 after 100ms
    Then napms(300) returns OK after 300ms

  Scenario: tigetstr tells a name that is no string from a string that is absent
    Then tigetstr("cols") returns -2
    And tigetstr("kf0") returns NULL

  Scenario: In a one-byte locale an upper control character is spelled out
    Given the environment has LC_ALL="en_US.ISO-8859-15"
    And the program calls cbreak()
    When the terminal sends "\x85\xe9"
    Then get_wch() returns OK with 133
    And getch() returns 233
    And row 0 shows "~E\xe9"
    And screen row 0 shows "~Eé"
    And unctrl(233) returns "\xe9"
    And key_name(133) returns "~E"

  Scenario: clear, clearok and redrawwin draw the screen again
    Given the program calls addstr("one"); refresh(); clear(); addstr("two"); refresh()
    When the program calls clearok(stdscr, TRUE); refresh(); redrawwin(stdscr); refresh()
    Then screen row 0 shows "two"

  Scenario: curs_set gives the visibility before
    Then curs_set(0) returns 1
    And curs_set(2) returns 0
    And curs_set(3) returns ERR

  Scenario: resizeterm leaves a SIGWINCH pending
    Given the program calls cbreak(); noecho()
    When the terminal is resized to 3 rows and 80 columns
    And the program calls resizeterm(24, 40)
    Then getch() returns KEY_RESIZE
    And getmaxy(stdscr) returns 3
