Feature: Windows and pads

  @edition-2 @quirk @id-life
  Scenario: The window queries follow the options
    When the program calls nodelay(stdscr, TRUE); notimeout(stdscr, TRUE)
    Then is_nodelay(stdscr) returns TRUE
    And is_notimeout(stdscr) returns TRUE
    And wgetdelay(stdscr) returns 0

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho()

    @documented
    Scenario: A new window inherits no settings
      Given the program calls keypad(stdscr, TRUE); nodelay(stdscr, TRUE); w = newwin(5, 20, 0, 0)
      When the terminal sends "{kcuu1}" after 100ms
      Then wgetch(w) returns 27 after 100ms

    @documented
    Scenario: keypad belongs to a window, and each read switches the terminal to suit
      Given the program calls w = newwin(5, 20, 0, 0); keypad(w, TRUE)
      When the terminal sends "{kcuu1}{kcuu1}"
      Then wgetch(w) returns KEY_UP
      And the terminal's keypad mode is on
      And getch() returns 27
      And the terminal's keypad mode is off

    @documented
    Scenario: A timeout belongs to a window
      Given the program calls w = newwin(5, 20, 0, 0); wtimeout(w, 70); timeout(150)
      Then wgetch(w) returns ERR after 70ms
      And getch() returns ERR after 150ms

    @documented
    Scenario: notimeout belongs to a window
      Given the program calls w = newwin(5, 20, 0, 0); keypad(w, TRUE); set_escdelay(50); notimeout(stdscr, TRUE)
      When the terminal sends "\e"
      Then wgetch(w) returns 27 after 50ms

    @standard
    Scenario: halfdelay holds for every window
      Given the program calls w = newwin(5, 20, 0, 0); halfdelay(1)
      Then wgetch(w) returns ERR after 100ms

    @documented
    Scenario: All windows share one queue
      Given the program calls w = newwin(5, 20, 0, 0); keypad(stdscr, TRUE)
      When the terminal sends "\e[x"
      Then getch() returns 27
      When the program calls ungetch('a')
      Then wgetch(w) returns 'a'
      And wgetch(w) returns '['

    @documented
    Scenario Outline: An option of a null window fails
      Then <option>(NULL, TRUE) returns ERR

      Examples:
        | option    |
        | keypad    |
        | nodelay   |
        | notimeout |
        | scrollok  |

    @quirk
    Scenario: wtimeout passes over a null window
      Given the program calls timeout(50); wtimeout(NULL, 500)
      Then getch() returns ERR after 50ms

    @documented
    Scenario: A window that cannot be made is null
      Then w = newwin(-1, 5, 0, 0) returns NULL
      And wgetch(w) returns ERR after 0ms

    @standard
    Scenario: A read refreshes a changed window first
      Given the program calls nodelay(stdscr, TRUE); addstr("prompt")
      Then screen row 0 shows ""
      And getch() returns ERR
      And screen row 0 shows "prompt"

    @documented
    Scenario: A read refreshes a moved window first
      Given the program calls w = newwin(1, 5, 0, 0); nodelay(w, TRUE); waddstr(w, "hi"); wrefresh(w); mvwin(w, 3, 2)
      Then wgetch(w) returns ERR
      And screen row 3 shows "  hi"

    @documented
    Scenario: A read leaves an unchanged window alone
      Given the program calls nodelay(stdscr, TRUE); refresh(); w = newwin(1, 5, 0, 0); waddstr(w, "over"); wrefresh(w)
      Then getch() returns ERR
      And screen row 0 shows "over"

    @documented
    Scenario: A read shows that a window was erased
      Given the program calls w = newwin(1, 5, 1, 0); addstr("one"); refresh(); waddstr(w, "two"); wrefresh(w)
      When the program calls werase(w); wmove(w, 0, 1); nodelay(w, TRUE); wgetch(w)
      Then screen row 1 shows ""
      And screen row 0 shows "one"
      When the program calls erase(); nodelay(stdscr, TRUE); getch()
      Then screen row 0 shows ""

    @documented
    Scenario: A pad is neither refreshed nor echoed to
      Given the program calls echo(); p = newpad(5, 200); keypad(p, TRUE); waddstr(p, "pad")
      When the terminal sends "a{kf1}"
      Then wgetch(p) returns 'a'
      And wgetch(p) returns KEY_F(1)
      And row 0 of p shows "pad"
      And screen row 0 shows ""

    @quirk
    Scenario: A line is echoed into a pad, and not shown
      Given the program calls echo(); p = newpad(5, 200)
      When the terminal sends "ab\r"
      Then wgetnstr(p, 10) returns OK with "ab"
      And row 0 of p shows "ab"
      And screen row 0 shows ""
