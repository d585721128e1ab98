@edition-2
Feature: What X/Open demands, and no more
  Each scenario sets every mode that it needs, and states nothing that X/Open leaves open.

  Background:
    Given the program calls cbreak(); noecho()

  @standard
  Scenario: Input that waits is returned at once, in order
    When the terminal sends "ab"
    Then getch() returns 'a' after 0ms
    And getch() returns 'b' after 0ms

  @standard
  Scenario: In delay mode a read waits for input
    When the terminal sends "a" after 300ms
    Then getch() returns 'a' after 300ms

  @standard
  Scenario: In delay mode a read with no input blocks
    Then getch() blocks

  @standard
  Scenario Outline: With no input <call> gives ERR
    Given the program calls <call>
    Then getch() returns ERR after <time>ms

    Examples:
      | call                  | time |
      | nodelay(stdscr, TRUE) | 0    |
      | timeout(0)            | 0    |
      | timeout(300)          | 300  |
      | halfdelay(3)          | 300  |

  @standard
  Scenario Outline: <second> brings back delay mode
    Given the program calls <first>; <second>
    When the terminal sends "a" after 300ms
    Then getch() returns 'a' after 300ms

    Examples:
      | first                 | second                 |
      | timeout(100)          | timeout(-1)            |
      | nodelay(stdscr, TRUE) | nodelay(stdscr, FALSE) |

  @standard
  Scenario Outline: With keypad on, <capability> gives <key>
    Given the program calls keypad(stdscr, TRUE)
    When the terminal sends "{<capability>}"
    Then getch() returns <key>

    Examples:
      | capability | key       |
      | kcuu1      | KEY_UP    |
      | kcud1      | KEY_DOWN  |
      | kcub1      | KEY_LEFT  |
      | kcuf1      | KEY_RIGHT |
      | khome      | KEY_HOME  |
      | kend       | KEY_END   |
      | kpp        | KEY_PPAGE |
      | knp        | KEY_NPAGE |
      | kich1      | KEY_IC    |
      | kdch1      | KEY_DC    |
      | kcbt       | KEY_BTAB  |
      | kf1        | KEY_F(1)  |
      | kf12       | KEY_F(12) |

  @standard
  Scenario: isendwin is true from endwin to the next refresh
    Given the program calls refresh()
    Then isendwin() returns FALSE
    And endwin() returns OK
    And isendwin() returns TRUE
    When the program calls refresh()
    Then isendwin() returns FALSE
