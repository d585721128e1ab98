@dialect-netbsd
Feature: The netbsd dialect
  Each of these passes on netbsd-curses itself.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @quirk
  Scenario: ESCDELAY is 300 ms by default
    When the terminal sends "\e"
    Then getch() returns 27 after 300ms

  @quirk
  Scenario: notimeout never gives up
    Given the program calls notimeout(stdscr, TRUE)
    When the terminal sends "\e"
    Then getch() blocks

  @quirk
  Scenario Outline: A timeout is in tenths of a second, up to 25,500 ms
    Given the program calls timeout(<asked>)
    Then getch() returns ERR after <time>ms

    Examples:
      | asked | time  |
      | 0     | 0     |
      | 1     | 100   |
      | 150   | 200   |
      | 60000 | 25500 |

  @quirk @edition-2
  Scenario: A timeout is rounded up
    Given the program calls timeout(149)
    Then getch() returns ERR after 200ms

  @quirk @edition-2
  Scenario: ESCDELAY is rounded down to tenths
    Given the program calls set_escdelay(199)
    When the terminal sends "\e"
    Then getch() returns 27 after 100ms

  @quirk @edition-2
  Scenario: A small negative ESCDELAY does not wait
    Then set_escdelay(-1) returns OK
    When the terminal sends "\e"
    Then getch() returns 27 after 0ms

  @quirk @edition-2
  Scenario: With no delay there is no escape timer
    Given the program calls nodelay(stdscr, TRUE)
    When the terminal sends "\e"
    Then getch() returns 27 after 0ms

  @quirk @edition-2
  Scenario: ungetch keeps a key
    Given the program calls ungetch(KEY_UP)
    Then getch() returns KEY_UP

  @quirk @edition-2
  Scenario: getnstr reads on to the newline, and its limit counts the NUL
    When the terminal sends "abcd"
    And the terminal sends "\n" after 200ms
    Then getnstr(3) returns OK with "ab" after 200ms

  @quirk @edition-2
  Scenario: A limit of 1 is refused
    Then getnstr(1) returns ERR with "" after 0ms

  @quirk @edition-2
  Scenario: The down arrow does not end a line
    When the terminal sends "a{kcud1}b\r"
    Then getnstr(10) returns OK with "ab"

  @quirk @edition-2
  Scenario: halfdelay is a timeout of stdscr, which cbreak leaves alone
    Given the program calls halfdelay(2); cbreak()
    Then getch() returns ERR after 200ms

  @quirk @edition-2
  Scenario: keyok succeeds even if it changes nothing
    Then keyok(KEY_UP, TRUE) returns OK
    And keyok(700, TRUE) returns ERR

  @edition-2 @quirk
  Scenario: In cooked mode without echo there is no timeout
    Given the program calls nocbreak(); timeout(100)
    When the terminal sends "a\n" after 500ms
    Then getch() returns 'a' after 500ms
