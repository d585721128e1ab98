Feature: Signals and hang-up
  The program has a handler for each signal, so none of them ends it.

  @since-20250308 @edition-2 @quirk @id-newer
  Scenario: Under notimeout an interrupted read fails twice, as any other
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    And the program calls notimeout(stdscr, TRUE)
    When the program receives SIGUSR2 after 50ms
    And the terminal sends "a" after 50ms
    Then getch() returns ERR after 50ms
    And getch() returns ERR after 0ms
    And getch() returns 'a' after 50ms

  @edition-2 @quirk @id-life
  Scenario: A signal does not cut napms short
    When the program receives SIGUSR2 after 100ms
    Then napms(300) returns OK after 300ms

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho()

    @documented
    Scenario Outline: A handled signal interrupts a read
      Given the program calls timeout(<timeout>)
      When the program receives SIGUSR2 after 50ms
      Then <call> returns ERR after 50ms
      And errno is EINTR

      Examples:
        | timeout | call          |
        | -1      | getch()       |
        | 500     | getch()       |
        | -1      | get_wch()     |
        | -1      | getnstr(10)   |
        | -1      | getn_wstr(10) |

    @documented
    Scenario: A timeout is not an interruption
      Given the program calls timeout(50)
      Then getch() returns ERR after 50ms
      And errno is not EINTR

    @quirk
    Scenario: An interrupted line keeps its text
      When the terminal sends "ab"
      And the program receives SIGUSR2 after 50ms
      Then getnstr(10) returns ERR with "ab" after 50ms

    @quirk
    Scenario: With keypad on, an interrupted read fails twice
      Given the program calls keypad(stdscr, TRUE)
      When the program receives SIGUSR2 after 50ms
      And the terminal sends "a" after 50ms
      Then getch() returns ERR after 50ms
      And getch() returns ERR after 0ms
      And getch() returns 'a' after 50ms

    @quirk
    Scenario: A signal cuts the escape timer short
      Given the program calls keypad(stdscr, TRUE)
      When the terminal sends "\e"
      And the program receives SIGUSR2 after 50ms
      Then getch() returns 27 after 50ms

    @documented
    Scenario: A signal between reads interrupts nothing
      When the program receives SIGUSR2
      And the terminal sends "a" after 50ms
      Then getch() returns 'a' after 50ms

    @documented
    Scenario Outline: In cbreak mode a special character raises its signal
      When the terminal sends "<byte>" after 50ms
      Then getch() returns ERR after 50ms
      And errno is EINTR
      And the program has handled <signal>

      Examples:
        | byte | signal  |
        | \x03 | SIGINT  |
        | \x1c | SIGQUIT |
        | \x1a | SIGTSTP |

    @standard
    Scenario: In raw mode Ctrl-C raises no signal
      Given the program calls raw()
      When the terminal sends "\x03" after 50ms
      Then getch() returns 3 after 50ms
      And the program has handled no signal

    @quirk
    Scenario: After a hang-up every read fails at once
      When the terminal hangs up after 50ms
      Then getch() returns ERR after 50ms
      And getch() returns ERR after 0ms
      And get_wch() returns ERR after 0ms
      And getnstr(10) returns ERR with "" after 0ms

    @quirk
    Scenario: A hang-up discards what was typed, and not what was pushed back
      When the terminal sends "a"
      And the program calls ungetch('b')
      And the terminal hangs up
      Then getch() returns 'b'
      And the program has handled SIGHUP
      And getch() returns ERR after 0ms

    @quirk
    Scenario: A hang-up ends a line and keeps its text
      When the terminal sends "ab"
      And the terminal hangs up after 50ms
      Then getnstr(10) returns ERR with "ab" after 50ms

    @quirk
    Scenario: After a hang-up the modes cannot be changed
      When the terminal hangs up
      Then raw() returns ERR
      And nocbreak() returns ERR
      And intrflush(stdscr, TRUE) returns ERR
      And endwin() returns ERR

    @quirk
    Scenario: After a hang-up a line in cooked mode is read twice
      Given the program calls noraw()
      When the terminal hangs up
      Then getnstr(10) returns ERR with ""
      And the cursor is at 2, 0

    @quirk
    Scenario: After a hang-up the screen keeps its size
      Given the terminal is "cons25" with 10 rows and 40 columns
      When the terminal hangs up
      And the program calls endwin(); refresh()
      Then move(10, 0) returns ERR
