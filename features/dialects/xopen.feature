@dialect-xopen
Feature: X/Open
  Taken from the X/Open getch page of Solaris. No oracle has confirmed these values.

  Background:
    Given the program calls cbreak(); echo(); keypad(stdscr, TRUE); addstr("abc")

  @standard
  Scenario Outline: An echoed backspace deletes as delch does
    When the terminal sends "<typed>"
    And the program calls mvgetch(0, 2)
    Then row 0 shows "ac"
    And the cursor is at 0, 1

    Examples:
      | typed |
      | \x08  |
      | {kbs} |

  @standard
  Scenario: An echoed backspace in the first column rings the bell
    When the terminal sends "\x08"
    Then mvgetch(0, 0) returns 8
    And the bell rang 1 time
    And row 0 shows "abc"

  @standard
  Scenario: An echoed function key rings the bell
    When the terminal sends "{kf1}"
    Then getch() returns KEY_F(1)
    And the bell rang 1 time

  @standard
  Scenario: There is no KEY_RESIZE
    When the terminal is resized to 30 rows and 100 columns after 50ms
    And the terminal sends "a" after 50ms
    Then getch() returns 'a' after 100ms
