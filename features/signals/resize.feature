Feature: Resizing

  @documented @id-observed
  Scenario: A resize interrupts getch without keypad
    Given the program calls cbreak(); noecho()
    When the terminal is resized to 30 rows and 100 columns after 50ms
    Then getch() returns KEY_RESIZE after 50ms

  @quirk @id-observed
  Scenario: A resize ends getnstr
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "ab"
    And the terminal is resized to 30 rows and 100 columns after 50ms
    Then getnstr(10) returns KEY_RESIZE with "ab" after 50ms

  @quirk @edition-2 @id-wanted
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

  @quirk @edition-2 @id-wanted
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

  @documented @edition-2 @id-wanted
  Scenario: resize_term queues nothing, and a size of zero is refused
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); nodelay(stdscr, TRUE)
    Then resize_term(20, 60) returns OK
    And getch() returns ERR after 0ms
    And resizeterm(0, 0) returns ERR
    And getch() returns ERR after 0ms
    And getmaxy(stdscr) returns 20
    And getmaxx(stdscr) returns 60

  @edition-2 @quirk @id-life
  Scenario: A program with its own SIGWINCH handler resizes the screen itself
    Given the program has its own SIGWINCH handler
    And the program calls cbreak(); noecho(); nodelay(stdscr, TRUE)
    When the terminal is resized to 30 rows and 100 columns
    Then getch() returns ERR
    And is_term_resized(30, 100) returns TRUE
    And resizeterm(30, 100) returns OK
    And getch() returns KEY_RESIZE
    And getmaxx(stdscr) returns 100

  @edition-2 @quirk @id-life
  Scenario: resizeterm leaves a SIGWINCH pending
    Given the program calls cbreak(); noecho()
    When the terminal is resized to 3 rows and 80 columns
    And the program calls resizeterm(24, 40)
    Then getch() returns KEY_RESIZE
    And getmaxy(stdscr) returns 3

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); refresh()

    @documented
    Scenario Outline: A resize ends a waiting read
      Given the program calls <mode>
      When the terminal is resized to 30 rows and 100 columns after 50ms
      Then <call> returns <result> after 50ms

      Examples:
        | mode                    | call       | result                       |
        | timeout(-1)             | getch()    | KEY_RESIZE                   |
        | timeout(500)            | getch()    | KEY_RESIZE                   |
        | halfdelay(5)            | getch()    | KEY_RESIZE                   |
        | raw()                   | getch()    | KEY_RESIZE                   |
        | notimeout(stdscr, TRUE) | getch()    | KEY_RESIZE                   |
        | timeout(-1)             | get_wch()  | KEY_CODE_YES with KEY_RESIZE |
        | timeout(-1)             | getwch()   | KEY_RESIZE                   |
        | timeout(-1)             | getstr()   | KEY_RESIZE with ""           |

    @quirk
    Scenario: A wide line rings the bell at a resize, and goes on
      When the terminal sends "a"
      And the terminal is resized to 30 rows and 100 columns after 50ms
      And the terminal sends "b\r" after 50ms
      Then getn_wstr(10) returns OK with "ab" after 100ms

    @quirk
    Scenario: In cooked mode a resize ends the line and is not reported
      Given the program calls nocbreak()
      When the terminal sends "a"
      And the terminal is resized to 30 rows and 100 columns after 50ms
      Then getch() returns 'a' after 50ms
      And getch() returns 10 after 0ms

    @quirk
    Scenario: A resize cuts the escape timer short, and is reported when a read next fails
      Given the program calls timeout(200)
      When the terminal sends "\e"
      And the terminal is resized to 30 rows and 100 columns after 50ms
      Then getch() returns 27 after 50ms
      And getch() returns KEY_RESIZE after 200ms

    @quirk
    Scenario: A resize within a character gives ERR, and then the key
      When the terminal sends "\xc3"
      And the terminal is resized to 30 rows and 100 columns after 50ms
      Then get_wch() returns ERR after 50ms
      And get_wch() returns KEY_CODE_YES with KEY_RESIZE after 0ms

    @quirk
    Scenario: A resize between reads does not wake the next one
      When the terminal is resized to 30 rows and 100 columns
      And the terminal sends "a" after 100ms
      Then getch() returns 'a' after 100ms

    @quirk
    Scenario: A refresh notices a resize between reads
      When the terminal is resized to 30 rows and 100 columns
      And the terminal sends "a"
      And the program calls refresh()
      Then getch() returns KEY_RESIZE after 0ms
      And getch() returns 'a' after 0ms

    @quirk
    Scenario: Two resizes between reads are reported once
      Given the program calls nodelay(stdscr, TRUE)
      When the terminal is resized to 30 rows and 100 columns
      And the terminal is resized to 10 rows and 40 columns
      Then getch() returns KEY_RESIZE
      And getch() returns ERR

    @quirk
    Scenario: A resize to the same size is none
      Given the program calls timeout(200)
      When the terminal is resized to 24 rows and 80 columns after 50ms
      Then getch() returns ERR after 200ms

    @documented
    Scenario: stdscr grows with the terminal
      When the terminal is resized to 30 rows and 100 columns after 50ms
      And the terminal sends "a" after 50ms
      Then getch() returns KEY_RESIZE
      And mvgetch(29, 99) returns 'a'

    @quirk
    Scenario: stdscr shrinks with the terminal, and takes the cursor along
      When the terminal is resized to 10 rows and 40 columns after 50ms
      Then mvgetch(20, 70) returns KEY_RESIZE
      And the cursor is at 9, 39
      And mvgetch(10, 0) returns ERR

    @quirk
    Scenario: A double-width character that a resize would cut is blanked
      Given the program calls addstr("a日")
      When the terminal is resized to 24 rows and 2 columns after 50ms
      Then getch() returns KEY_RESIZE
      And row 0 shows "a"

    @quirk
    Scenario: LINES holds the height, and the resize is still reported
      Given the environment has LINES="10"
      When the terminal is resized to 30 rows and 80 columns after 50ms
      Then getch() returns KEY_RESIZE after 50ms
      And mvgetch(10, 0) returns ERR

    @quirk @edition-4
    Scenario: A window as large as the screen grows with it
      Given the terminal is "xterm-256color" with 3 rows and 10 columns
      And the program calls w = newwin(3, 10, 0, 0)
      When the terminal is resized to 24 rows and 80 columns after 50ms
      Then getch() returns KEY_RESIZE after 50ms
      And getmaxy(w) returns 24
      And getmaxx(w) returns 80

    @quirk
    Scenario: A window scrolls at its new bottom
      Given the program calls echo(); scrollok(stdscr, TRUE)
      When the terminal is resized to 5 rows and 80 columns after 50ms
      And the terminal sends "x\n" after 50ms
      And the program calls mvgetch(23, 0); getch(); getch()
      Then screen row 3 shows "x"

    @quirk
    Scenario: A window that grows forgets what was waiting to be drawn
      Given the program calls addstr("lost"); w = newwin(1, 1, 5, 0)
      When the terminal is resized to 24 rows and 100 columns
      And the program calls wrefresh(w); refresh()
      Then row 0 shows "lost"
      And screen row 0 shows ""
