Feature: Echo of lines

  @quirk @edition-2 @id-wanted
  Scenario: On a terminal of one cell, a line that does not fit leaves the last echo on the screen
    Given the terminal is "xterm-256color" with 1 row and 1 column
    And the program calls cbreak(); echo()
    When the terminal sends "ab\r"
    Then getch() returns 97 after 0ms
    And getnstr(5) returns OK with "" after 0ms
    And row 0 shows ""
    And the cursor is at 0, 0
    And screen row 0 shows "a"

  Rule: From a common start

    Background:
      Given the terminal is "xterm-256color" with 3 rows and 10 columns
      And the program calls cbreak(); keypad(stdscr, TRUE); addstr("> ")

    @quirk
    Scenario Outline: The row shows the line as edited
      When the terminal sends "<typed>\r"
      And the program calls <call>
      Then row 0 shows "<text>"
      And screen row 0 shows "<text>"
      And the cursor is at 1, 0

      Examples:
        | call       | typed            | text      |
        | getstr()   | abc              | > abc     |
        | getstr()   | abc{kbs}         | > ab      |
        | getstr()   | {kbs}{kbs}       | >         |
        | getstr()   | abc\x15d         | > d       |
        | getstr()   | a\x01            | > a^A     |
        | getstr()   | a\x01{kbs}       | > a       |
        | getstr()   | \ta              | >       a |
        | getstr()   | a\t{kbs}b        | > ab      |
        | getstr()   | é                | > é       |
        | getnstr(2) | abc              | > ab      |
        | get_wstr() | 日本             | > 日本    |
        | get_wstr() | 日本{kbs}a       | > 日a     |
        | get_wstr() | ae\xcc\x81{kbs}  | > ae      |

    @quirk
    Scenario: A long line wraps
      When the terminal sends "0123456789\r"
      Then getstr() returns OK with "0123456789"
      And row 0 shows "> 01234567"
      And row 1 shows "89"
      And the cursor is at 2, 0

    @documented
    Scenario: Erase goes back over a wrap
      When the terminal sends "012345678{kbs}{kbs}\r"
      Then getstr() returns OK with "0123456"
      And row 0 shows "> 0123456"
      And row 1 shows ""

    @quirk
    Scenario: A line cannot take the window's last cell
      When the terminal sends "abcd\r"
      Then mvgetstr(2, 7) returns OK with "ab"
      And row 2 shows "       ab"
      And the cursor is at 2, 0

    @quirk
    Scenario: With no echo the window does not limit the line
      Given the program calls noecho()
      When the terminal sends "abcd\r"
      Then mvgetstr(2, 7) returns OK with "abcd"

    @quirk
    Scenario: A window that scrolls makes room for the line, and for its end
      Given the program calls scrollok(stdscr, TRUE)
      When the terminal sends "abcde{kbs}\r"
      Then mvgetstr(2, 7) returns OK with "abcd"
      And row 0 shows "       abc"
      And row 1 shows "d"
      And the cursor is at 2, 0

    @quirk @signed-char
    Scenario: The rest of a cooked line is echoed in the line-drawing set
      Given the program calls nocbreak()
      When the terminal sends "é\r"
      Then getch() returns -61
      And getstr() returns OK with "\xa9"
      And screen row 1 shows "┗↑)"
