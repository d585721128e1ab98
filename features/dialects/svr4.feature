@dialect-svr4
Feature: SVr4
  Solaris' libcurses passes these scenarios. It has wgetnstr, and no getnstr.
  A subject from `adapter` gives OK for any status but ERR, as the library's refresh returns a count.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @quirk
  Scenario: There is no KEY_RESIZE
    When the terminal is resized to 30 rows and 100 columns after 50ms
    And the terminal sends "a" after 50ms
    Then getwch() returns 'a' after 100ms

  @quirk @edition-3
  Scenario: getwch returns what was pushed back, and then a key
    When the terminal sends "{kf1}"
    And the program calls ungetwch('a')
    Then getwch() returns 'a'
    And getwch() returns KEY_F(1)

  @quirk @edition-3
  Scenario: getnstr counts the NUL, ends as soon as it is full, and returns the last character
    When the terminal sends "abcd"
    Then wgetnstr(stdscr, 4) returns 99 or OK with "abc" after 0ms
    And getch() returns 'd'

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

  @quirk @edition-5
  Scenario Outline: After timeout(<asked>) a lone ESC takes <time> ms
    Given the program calls timeout(<asked>)
    When the terminal sends "\e"
    Then getch() returns 27 after <time>ms

    Examples:
      | asked | time |
      | 0     | 0    |
      | 150   | 200  |
      | 2000  | 1000 |

  @quirk @edition-5
  Scenario: A negative limit reads nothing
    When the terminal sends "ab\r"
    # Its status is a variable that was never set.
    And the program calls wgetnstr(stdscr, -1)
    Then getch() returns 'a'
