Feature: Echo of single keys

  @edition-2 @quirk @id-odds @signed-char @glibc
  Scenario: An upper control byte that a cooked read left behind is echoed as it is
    Given the terminal is "linux"
    And the environment has LC_ALL="en_US.ISO-8859-15"
    And the program calls noraw()
    When the terminal sends "a\x82b\r"
    Then getch() returns 'a'
    And getnstr(10) returns OK with "\x82b"

  Rule: From a common start

    Background:
      Given the program calls cbreak(); keypad(stdscr, TRUE)

    @documented
    Scenario: Echo is on at the start
      When the terminal sends "a"
      Then getch() returns 'a'
      And row 0 shows "a"
      And the cursor is at 0, 1
      And screen row 0 shows "a"

    @standard
    Scenario: Echo can be switched off and on
      When the terminal sends "ab"
      And the program calls noecho(); getch(); echo(); getch()
      Then row 0 shows "b"

    @quirk
    Scenario Outline: What each key leaves behind "xy"
      When the terminal sends "<typed>"
      And the program calls addstr("xy"); getch()
      Then row 0 shows "<text>"
      And the cursor is at <y>, <x>
      And the bell rang 0 times

      Examples:
        | typed   | text | y | x |
        | \x01    | xy^A | 0 | 4 |
        | \t      | xy   | 0 | 8 |
        | \r      | xy   | 0 | 0 |
        | \x0a    | xy   | 1 | 0 |
        | \x08    | xy   | 0 | 1 |
        | {kbs}   | xy   | 0 | 1 |
        | {kcub1} | xy   | 0 | 2 |
        | {kf1}   | xy   | 0 | 2 |
        | \x15    | xy^U | 0 | 4 |
        | \x80    | xy~@ | 0 | 4 |

    @quirk
    Scenario: The erase character erases nothing
      Given the program calls keypad(stdscr, FALSE)
      When the terminal sends "a\x7f"
      And the program calls getch(); getch()
      Then row 0 shows "a^?"

    @quirk
    Scenario: Backspace in the first column does nothing
      When the terminal sends "{kbs}"
      Then mvgetch(1, 0) returns KEY_BACKSPACE
      And the cursor is at 1, 0
      And the bell rang 0 times

    @quirk
    Scenario: A multibyte character shows once its last byte is read
      When the terminal sends "é"
      Then getch() returns 195
      And row 0 shows ""
      And getch() returns 169
      And row 0 shows "é"

    @quirk
    Scenario: A broken character shows as a blank
      When the terminal sends "\xc3ab"
      And the program calls getch(); getch(); getch()
      Then row 0 shows " b"

    @documented
    Scenario: A double-width character takes two columns
      When the terminal sends "日"
      Then get_wch() returns OK with '日'
      And the cursor is at 0, 2
      And screen row 0 shows "日"

    @quirk
    Scenario: A combining mark joins the cell before it, and is not drawn
      When the terminal sends "e\xcc\x81"
      And the program calls get_wch(); get_wch()
      Then the cursor is at 0, 1
      And row 0 shows "e\xcc\x81"
      And screen row 0 shows "e"

    @standard
    Scenario: Echo wraps at the right edge
      When the terminal sends "a"
      Then mvgetch(0, 79) returns 'a'
      And the cursor is at 1, 0

    @documented
    Scenario: A double-width character that does not fit goes to the next row
      When the terminal sends "日"
      Then mvget_wch(0, 79) returns OK with '日'
      And row 1 shows "日"

    @quirk
    Scenario: The last cell is written, and the cursor stays on it
      Given the terminal is "xterm-256color" with 2 rows and 4 columns
      When the terminal sends "a"
      Then mvgetch(1, 3) returns 'a'
      And row 1 shows "   a"
      And the cursor is at 1, 3

    @documented
    Scenario: A window that scrolls does so at its last cell
      Given the terminal is "xterm-256color" with 2 rows and 4 columns
      And the program calls scrollok(stdscr, TRUE)
      When the terminal sends "a"
      Then mvgetch(1, 3) returns 'a'
      And row 0 shows "   a"
      And the cursor is at 1, 0

    @standard
    Scenario: beep rings the bell
      Then beep() returns OK
      And the bell rang 1 time

    @quirk
    Scenario: A character written over half of a double-width one blanks the other half
      Given the program calls addstr("日a"); refresh()
      When the terminal sends "x"
      Then mvgetch(0, 1) returns 'x'
      And screen row 0 shows " xa"

    @quirk
    Scenario: After a NUL cuts in on an unfinished character, the next byte is written as it is
      When the terminal sends "\xe2\x00\x0a"
      And the program calls mvgetch(1, 0); mvgetch(0, 0)
      Then getch() returns 10
      And the cursor is at 0, 1

    @quirk
    Scenario: In a window that overhangs the screen, the terminal's cursor wraps
      Given the terminal is "xterm-256color" with 3 rows and 2 columns
      When the terminal sends "\e"
      And the program calls w = newwin(1, 10, 0, 0); wgetch(w)
      Then the cursor of w is at 0, 2

    @quirk
    Scenario: A double-width character in the last cell scrolls the window twice
      Given the terminal is "xterm-256color" with 3 rows and 4 columns
      And the program calls scrollok(stdscr, TRUE); move(2, 0); addstr("abc")
      When the terminal sends "日"
      Then get_wch() returns OK with '日'
      And row 0 shows "abc"
      And row 2 shows "日"

    @quirk
    Scenario: The echo of a double-width character redraws the rest of its row
      Given the program calls refresh(); w = newwin(1, 5, 0, 10); waddstr(w, "over"); wrefresh(w)
      When the terminal sends "日"
      Then get_wch() returns OK with '日'
      And screen row 0 shows "日"

    @quirk
    Scenario: A double-width character over half of another leaves the other half in the window
      Given the program calls addstr(" 本語")
      When the terminal sends "日"
      Then mvget_wch(0, 0) returns OK with '日'
      And row 0 shows "日語"

    @quirk
    Scenario Outline: A terminal that cannot stop wrapping gets its last cell by insertion
      Given the terminal is "xterm-color" with 1 rows and 5 columns
      When the terminal sends "x\r"
      And the program calls addstr("<before>"); getch(); getch()
      Then screen row 0 shows "<shown>"

      Examples:
        | before | shown |
        | abcd   | abcdx |
        | 本語   | 本 x  |

    @quirk
    Scenario: Such a terminal's last cell is blanked by insertion too
      Given the terminal is "xterm-color" with 1 rows and 5 columns
      When the terminal sends "x\r"
      And the program calls addstr("本語"); getch(); getch(); move(0, 4); addstr(" "); refresh()
      Then screen row 0 shows "本"
