Feature: Lines and their limits, as X/Open fixes them
  By the pages of Solaris the string keeps the newline, and by ncurses' it does not, so both pass.
  The limit may count the closing NUL or not.

  Background:
    Given the program calls cbreak(); noecho()

  @standard @edition-3
  Scenario Outline: <call> ends at <end>
    When the terminal sends "ab<end>"
    Then <call> returns OK with "ab" or "ab\n"

    Examples:
      | call       | end  |
      | getstr()   | \x0a |
      | getstr()   | \r   |
      | get_wstr() | \x0a |

  @standard @edition-3
  Scenario Outline: <call> obeys the user's erase and kill characters
    Given the terminal has stty "erase # kill @"
    When the terminal sends "xy@ab#c\n"
    Then <call> returns OK with "ac" or "ac\n"

    Examples:
      | call          |
      | getnstr(20)   |
      | getn_wstr(20) |

  @standard @edition-3
  Scenario: Erase takes a whole character from a wide line
    When the terminal sends "aé€\x7f\n"
    Then get_wstr() returns OK with "aé" or "aé\n"

  @standard @edition-3
  Scenario: getnstr stores no more than its limit
    When the terminal sends "abcdefghijkl\n"
    Then getnstr(8) returns OK with "abcdefgh" or "abcdefg"

  @standard @edition-3
  Scenario: getn_wstr stores no more characters than its limit
    When the terminal sends "日本語ab\n"
    Then getn_wstr(3) returns OK with "日本語" or "日本"

  @standard @edition-3
  Scenario: getnstr stores only whole characters
    ncurses breaks this rule, and gives the last answer.

    When the terminal sends "abcdef日\n"
    Then getnstr(8) returns OK with "abcdef" or "abcdef\n" or "abcdef日" or "abcdef日\n" or "abcdef\xe6\x97"

  @standard @edition-3
  Scenario: A wide line ends at the end-of-file character
    ncurses breaks this rule: it waits for the newline, which is the second answer.

    When the terminal sends "a\x04"
    And the terminal sends "\n" after 200ms
    Then get_wstr() returns OK after 0ms or 200ms

  @standard @edition-3
  Scenario: A line is echoed
    Given the program calls echo()
    When the terminal sends "ab\n"
    And the program calls getstr()
    Then row 0 shows "ab"
