@dialect-netbsd
Feature: NetBSD
  Taken from NetBSD's curses_input(3). No oracle has confirmed these values.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @quirk
  Scenario: ESCDELAY is 300 ms by default
    When the terminal sends "\e"
    Then getch() returns 27 after 300ms

  @quirk
  Scenario: A negative ESCDELAY waits for ever
    Then set_escdelay(-1) returns OK
    When the terminal sends "\e"
    And the terminal sends "OA" after 500000ms
    Then getch() returns KEY_UP after 500000ms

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
      | 149   | 100   |
      | 150   | 200   |
      | 60000 | 25500 |

  @quirk
  Scenario: ungetch keeps only a byte
    When the program calls ungetch(KEY_UP)
    Then getch() returns 3

  @quirk
  Scenario: getnstr returns at its limit
    When the terminal sends "abcd"
    Then getnstr(3) returns OK with "abc" after 0ms
    And getch() returns 'd'
