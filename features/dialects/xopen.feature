@dialect-xopen
Feature: X/Open
  The values are those of Solaris' libxcurses2, built on Linux.

  Background:
    Given the program calls cbreak(); echo(); keypad(stdscr, TRUE); addstr("abc")

  @quirk
  Scenario Outline: An echoed backspace deletes as delch does
    When the terminal sends "<typed>"
    And the program calls mvgetch(0, 2)
    Then row 0 shows "ac"
    And the cursor is at 0, 1

    Examples:
      | typed |
      | \x08  |

  @quirk
  Scenario: An echoed backspace in the first column rings the bell
    When the terminal sends "\x08"
    Then mvgetch(0, 0) returns 8
    And the bell rang 1 time
    And row 0 shows "abc"

  @quirk
  Scenario: There is no KEY_RESIZE
    When the terminal is resized to 30 rows and 100 columns after 50ms
    And the terminal sends "a" after 50ms
    Then getch() returns 'a' after 100ms

  @quirk @edition-3
  Scenario: With keypad on, the erase character is KEY_BACKSPACE and is not echoed
    Given the terminal has stty "erase #"
    When the terminal sends "#"
    Then getch() returns KEY_BACKSPACE
    And row 0 shows "abc"
    And the cursor is at 0, 3

  @quirk @edition-3
  Scenario: An echoed function key rings the bell, and is an error
    When the terminal sends "{kf1}"
    Then getch() returns ERR
    And the bell rang 1 time

  @quirk @edition-3
  Scenario: getnstr counts the NUL, and ends at the first character that does not fit
    When the terminal sends "abcdefg"
    And the terminal sends "hi" after 200ms
    Then getnstr(8) returns OK with "abcdefg" after 200ms
    And getch() returns 'i'

  @quirk @edition-3
  Scenario: The down arrow rings the bell in a line
    When the terminal sends "a{kcud1}b\r"
    Then getstr() returns OK with "ab"
    And the bell rang 1 time

  @quirk @edition-3
  Scenario: The escape timer is a second for each byte, whatever ESCDELAY says
    Given the environment has ESCDELAY="25"
    When the terminal sends "\e"
    And the terminal sends "[" after 900ms
    Then getch() returns 27 after 1900ms

  @quirk @edition-3
  Scenario Outline: A timeout of <asked> ms lasts <time> ms
    Given the program calls timeout(<asked>)
    Then getch() returns ERR after <time>ms

    Examples:
      | asked | time  |
      | 101   | 200   |
      | 60000 | 25500 |
