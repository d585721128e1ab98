Feature: Stopping a job, and resuming it
  The shell takes the terminal back while its job is stopped, so the job gets no SIGWINCH then.
  It does not read the terminal or change its modes.

  @quirk @edition-2 @id-wanted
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

  @quirk @edition-2 @id-wanted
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

  @edition-2 @quirk @id-life
  Scenario: An untimed read goes on after fg
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho()
    When the program receives SIGTSTP after 200ms
    And the job is resumed after 200ms
    And the terminal sends "a" after 200ms
    Then getch() returns 'a' after 600ms

  @edition-2 @quirk @id-life
  Scenario: fg discards what was pushed back, and a call waits for it
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho(); nodelay(stdscr, TRUE); ungetch('a')
    When the terminal sends "\x1a"
    And the job is resumed after 300ms
    Then getch() returns ERR after 300ms

  @edition-2 @quirk @id-life
  Scenario: A job that is never resumed leaves the terminal to the shell
    Given the program runs as a job of a shell
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\x1a" after 200ms
    Then getch() blocks
    And the terminal's modes include "icanon echo"
    And the terminal's keypad mode is off

  @edition-2 @quirk @id-life
  Scenario: fg resumes curses even after endwin
    Given the program runs as a job of a shell
    And the program calls cbreak(); refresh(); endwin()
    When the program receives SIGTSTP
    And the job is resumed after 100ms
    Then isendwin() returns FALSE after 100ms
