@edition-2
Feature: Input over the life of a real program
  Every value here was returned by ncurses 6.4.20221231 on a Linux PTY.

  # The shell takes the terminal back while its job is stopped, so the job gets no SIGWINCH then.
  # It does not read the terminal or change its modes.

  @quirk
  Scenario: A timed read ends at fg, and text typed while the job was stopped is discarded
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(1500)
    When the terminal sends "\x1a" after 200ms
    And the terminal sends "ls\r" after 200ms
    And the job is resumed after 200ms
    And the terminal sends "\eOA" after 200ms
    Then getch() returns ERR after 600ms
    And errno is EINTR
    And the terminal's modes include "-icanon isig -echo"
    And the terminal's keypad mode is off
    And getch() returns KEY_UP after 200ms
    And the terminal's keypad mode is on

  @quirk
  Scenario: A resize while the job is stopped is reported when the next key comes
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\x1a" after 200ms
    And the terminal is resized to 30 rows and 100 columns after 200ms
    And the job is resumed after 200ms
    And the terminal sends "a" after 200ms
    Then getch() returns KEY_RESIZE after 800ms
    And getmaxy(stdscr) returns 30
    And getmaxx(stdscr) returns 100
    And getch() returns 97 after 0ms

  @quirk
  Scenario: With the program's own SIGWINCH handler a resize only interrupts the read
    Given the program has its own SIGWINCH handler
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal is resized to 30 rows and 100 columns after 200ms
    And the terminal sends "a" after 200ms
    Then getch() returns ERR after 200ms
    And errno is EINTR
    And the program has handled SIGWINCH
    # With keypad on, an interrupted read leaves a second ERR behind, as it does after SIGUSR2.
    And getch() returns ERR after 0ms
    And getch() returns 97 after 200ms
    And getmaxy(stdscr) returns 24
    And getmaxx(stdscr) returns 80

  @quirk
  Scenario: resizeterm queues one KEY_RESIZE, even for the size in force
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); nodelay(stdscr, TRUE)
    Then is_term_resized(24, 80) returns FALSE
    And resizeterm(24, 80) returns OK
    And getch() returns KEY_RESIZE after 0ms
    And getch() returns ERR after 0ms
    And is_term_resized(30, 100) returns TRUE
    And resizeterm(30, 100) returns OK
    And getmaxy(stdscr) returns 30
    And getch() returns KEY_RESIZE after 0ms
    And getch() returns ERR after 0ms

  @documented
  Scenario: resize_term queues nothing, and a size of zero is refused
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); nodelay(stdscr, TRUE)
    Then resize_term(20, 60) returns OK
    And getch() returns ERR after 0ms
    And resizeterm(0, 0) returns ERR
    And getch() returns ERR after 0ms
    And getmaxy(stdscr) returns 20
    And getmaxx(stdscr) returns 60

  @quirk
  Scenario: A subwindow inherits neither keypad nor timeout, and its echo shows in the parent
    Given the program calls cbreak(); echo(); w = newwin(10, 40, 2, 4); keypad(w, TRUE); wtimeout(w, 100)
    And the program calls s = derwin(w, 3, 20, 1, 2)
    Then is_keypad(w) returns TRUE
    And wgetdelay(w) returns 100
    And is_keypad(s) returns FALSE
    And wgetdelay(s) returns -1
    And is_nodelay(s) returns FALSE
    And is_notimeout(s) returns FALSE
    When the terminal sends "x" after 300ms
    Then wgetch(s) returns 120 after 300ms
    And row 0 of s shows "x"
    And row 1 of w shows "  x"
    And the cursor of w is at 0, 0
    And delwin(w) returns ERR
    And delwin(s) returns OK
    And delwin(w) returns OK

  @quirk
  Scenario: The shell's modes and the program's modes can be swapped without endwin
    Given the program calls raw(); noecho(); keypad(stdscr, TRUE)
    Then def_prog_mode() returns OK
    And reset_shell_mode() returns OK
    And the terminal's modes include "icanon isig echo"
    And isendwin() returns FALSE
    And reset_prog_mode() returns OK
    And the terminal's modes include "-icanon -isig -echo"
    When the terminal sends "\x03"
    Then getch() returns 3 after 0ms
    And the terminal's keypad mode is on

  @quirk
  Scenario: resetty goes back to the modes of savetty, and endwin to those of def_shell_mode
    Given the program calls cbreak(); noecho(); savetty(); nocbreak(); def_shell_mode()
    Then the terminal's modes include "icanon -echo"
    And resetty() returns OK
    And the terminal's modes include "-icanon -echo"
    When the terminal sends "a" after 100ms
    Then napms(200) returns OK after 200ms
    # resetty restores the terminal alone: the library is still in nocbreak, and collects a line.
    When the terminal sends "\r" after 200ms
    Then getch() returns 97 after 200ms
    When the program calls endwin()
    Then the terminal's modes include "icanon -echo"

  @documented
  Scenario: A key with a modifier is found through its capability name
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    Then tigetstr("kUP5") returns "\e[1;5A"
    And tigetstr("kf0") returns NULL
    And key_defined("\e[1;5A") returns 571
    And keybound(KEY_UP, 0) returns "\eOA"
    And keybound(KEY_UP, 1) returns NULL
    And unctrl(27) returns "^["
    And unctrl(155) returns "~["
    When the terminal sends "\e[1;5A"
    Then getch() returns 571 after 0ms
    And keyname(571) returns "kUP5"
    And keybound(571, 0) returns "\e[1;5A"

  @quirk
  Scenario: With a pipe as standard input the keys come from the pipe, and then ERR at once
    Given standard input is a pipe holding "a\eOA"
    Then cbreak() returns OK
    And the program calls noecho(); keypad(stdscr, TRUE)
    When the terminal sends "z"
    Then getch() returns 97 after 0ms
    And getch() returns KEY_UP after 0ms
    And getch() returns ERR after 0ms
    And errno is not EINTR
    And getch() returns ERR after 0ms

  @quirk
  Scenario: newterm reads the terminal and leaves piped input alone
    Given standard input is a pipe holding "data\n"
    And the program opens its terminal with newterm
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(400)
    When the terminal sends "\eOB" after 200ms
    Then getch() returns KEY_DOWN after 200ms
    And getch() returns ERR after 400ms

  @documented
  Scenario: A mouse position is on the screen until it is converted for a window
    Given the program calls cbreak(); noecho(); w = subwin(stdscr, 5, 20, 3, 10); keypad(w, TRUE)
    And the program calls mousemask(BUTTON1_PRESSED); mouseinterval(0)
    When the terminal sends "\e[<0;15;6M"
    Then wgetch(w) returns KEY_MOUSE after 0ms
    And getmouse() returns OK with BUTTON1_PRESSED at 5, 14
    And wenclose(w, 5, 14) returns TRUE
    And wmouse_trafo(w, 5, 14, FALSE) returns TRUE with 2, 4
    And wenclose(w, 8, 14) returns FALSE
    And wmouse_trafo(w, 8, 14, FALSE) returns FALSE with 8, 14

  @documented
  Scenario: In a one-byte locale get_wch converts the byte to its character
    Given the environment has LC_ALL="en_US.ISO-8859-15"
    And the program calls cbreak(); echo()
    When the terminal sends "\xa4"
    Then get_wch() returns OK with 8364 after 0ms
    And row 0 shows "\xa4"
    And the cursor is at 0, 1
    And key_name(8364) returns "\xa4"

  @documented
  Scenario: In EUC-JP two bytes make one character of two columns
    Given the environment has LC_ALL="ja_JP.EUC-JP"
    And the program calls cbreak(); echo()
    When the terminal sends "\xa4\xa2"
    Then get_wch() returns OK with 12354 after 0ms
    And row 0 shows "\xa4\xa2"
    And the cursor is at 0, 2
    When the terminal sends "\xa4\xa4b\r"
    Then getn_wstr(5) returns OK with "\xa4\xa4b" after 0ms
    And row 0 shows "\xa4\xa2\xa4\xa4b"

  @quirk
  Scenario: On a terminal of one cell, a line that does not fit leaves the last echo on the screen
    Given the terminal is "xterm-256color" with 1 row and 1 column
    And the program calls cbreak(); echo()
    When the terminal sends "ab\r"
    Then getch() returns 97 after 0ms
    And getnstr(5) returns OK with "" after 0ms
    And row 0 shows ""
    And the cursor is at 0, 0
    And screen row 0 shows "a"
