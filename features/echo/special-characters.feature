Feature: Echo, as X/Open fixes it

  Background:
    Given the program calls cbreak()

  @standard @edition-3
  Scenario Outline: At first <typed> is echoed into the window as <text>
    When the terminal sends "<typed>"
    And the program calls <call>
    Then row 0 shows "<text>"
    And the cursor is at 0, <x>

    Examples:
      | typed | call      | text | x |
      | a     | getch()   | a    | 1 |
      | \x01  | getch()   | ^A   | 2 |
      | 日     | get_wch() | 日    | 2 |

  @standard @edition-3
  Scenario: An echoed backspace deletes the character before the cursor
    ncurses breaks this rule: it only moves, which is the second answer.

    Given the program calls addstr("abc")
    When the terminal sends "\x08"
    And the program calls mvgetch(0, 2)
    Then row 0 shows "ac" or "abc"
    And the cursor is at 0, 1

  @standard @edition-3
  Scenario: An echoed backspace in the first column alerts the user
    ncurses breaks this rule: it is silent, which is the second answer.

    When the terminal sends "\x08"
    And the program calls getch()
    Then the bell rang 1 or 0 times
    And the cursor is at 0, 0

  @standard @edition-3
  Scenario: A function key is not echoed, and alerts the user
    The page says both that the key is returned and that it is not. ncurses breaks the rule of the alert.

    Given the program calls keypad(stdscr, TRUE)
    When the terminal sends "{kdch1}"
    Then getch() returns KEY_DC or ERR
    And the bell rang 1 or 0 times
    And row 0 shows ""

  @standard @edition-3
  Scenario: A read echoes in its own window, after it has moved there
    Given the program calls w = newwin(5, 20, 10, 10)
    When the terminal sends "a"
    Then mvwgetch(w, 2, 3) returns 'a'
    And row 2 of w shows "   a"
    And row 12 shows ""
