Feature: The input modes, as X/Open fixes them

  Background:
    Given the program calls noecho()

  @standard @edition-3
  Scenario: The first mode is cbreak, or the terminal's own
    When the terminal sends "a"
    And the terminal sends "\n" after 200ms
    Then getch() returns 'a' after 0ms or 200ms

  @standard @edition-3
  Scenario: The kernel's echo is off, whatever curses echoes
    Then the terminal's modes include "-echo"
    When the program calls echo()
    Then the terminal's modes include "-echo"

  @standard @edition-3
  Scenario Outline: <calls> gives the terminal <modes>
    Given the terminal has stty "-isig -ixon"
    And the program calls <calls>
    Then the terminal's modes include "<modes>"

    Examples:
      | calls                         | modes               |
      | noraw()                       | icanon isig ixon    |
      | noraw(); raw()                | -icanon -isig -ixon |
      | noraw(); cbreak()             | -icanon isig ixon   |
      | noraw(); halfdelay(1)         | -icanon isig ixon   |
      | noraw(); cbreak(); nocbreak() | icanon isig ixon    |
      | raw(); nocbreak()             | icanon -isig -ixon  |

  @standard @edition-3
  Scenario: cbreak leaves signals off after raw
    Before patch 20240330 ncurses breaks this rule, and gives the second answer.

    Given the program calls raw(); cbreak()
    Then the terminal's modes include "-icanon -ixon -isig" or "-icanon -ixon isig"

  @standard @edition-3
  Scenario: After noraw and cbreak, flow control characters never arrive
    Given the program calls noraw(); cbreak()
    When the terminal sends "\x13\x11a"
    Then getch() returns 'a' after 0ms

  @standard @edition-3
  Scenario: After noraw and cbreak, the interrupt character raises its signal
    Given the program calls noraw(); cbreak()
    When the terminal sends "\x03"
    And the terminal sends "a" after 200ms
    Then getch() returns 'a'
    And the program has handled SIGINT

  @standard @edition-3
  Scenario: In cooked mode kill takes the line away, and erase a character
    Given the program calls nocbreak()
    When the terminal sends "xy\x15a\x7fb\n"
    Then getch() returns 'b'
    And getch() returns 10

  @standard @edition-3
  Scenario Outline: In cooked mode <what> hands the line over
    ncurses breaks this rule: it waits for the newline, which is the second answer.

    Given the terminal has stty "eol !"
    And the program calls nocbreak()
    When the terminal sends "a"
    And the terminal sends "<byte>" after 200ms
    And the terminal sends "\n" after 200ms
    Then getch() returns 'a' after 200ms or 400ms

    Examples:
      | what                      | byte |
      | the end-of-line character | !    |
      | the end-of-file character | \x04 |

  @standard @edition-3
  Scenario: In half-delay mode a read ends at the first character
    Then halfdelay(255) returns OK
    When the terminal sends "a" after 200ms
    Then getch() returns 'a' after 200ms

  @standard @edition-3
  Scenario: Half-delay mode overrides a window's timeout
    Given the program calls cbreak(); timeout(600); halfdelay(2)
    Then getch() returns ERR after 200ms

  @standard @edition-3
  Scenario Outline: After <call> an interrupt leaves <first> as the first input
    Given the program calls noraw(); cbreak(); <call>
    When the terminal sends "a\x03b"
    Then getch() returns <first>

    Examples:
      | call                                 | first |
      | noqiflush(); qiflush()               | 'b'   |
      | noqiflush()                          | 'a'   |
      | noqiflush(); intrflush(stdscr, TRUE) | 'b'   |
      | intrflush(stdscr, FALSE)             | 'a'   |

  @standard @edition-3
  Scenario Outline: meta(stdscr, <on>) gives <bits> bits
    Given the environment has LC_ALL="C"
    And the program calls cbreak(); meta(stdscr, <on>)
    When the terminal sends "\xe9"
    Then getch() returns <value>

    Examples:
      | on    | bits | value |
      | FALSE | 7    | 105   |
      | TRUE  | 8    | 233   |

  @standard @edition-3
  Scenario Outline: meta(stdscr, <on>) switches the terminal <state>
    Given the program calls cbreak(); meta(stdscr, <on>); refresh()
    When the terminal sends "a"
    Then getch() returns 'a'
    And the terminal's meta mode is <state>

    Examples:
      | on    | state |
      | FALSE | off   |
      | TRUE  | on    |

  @standard @edition-3
  Scenario: The erase and kill characters are those that the user chose
    Given the terminal has stty "erase # kill @"
    Then erasechar() returns '#'
    And killchar() returns '@'

  @standard @edition-3
  Scenario: endwin brings back the first modes, and a refresh the program's
    Given the terminal has stty "erase ^H -ixon"
    And the program calls raw(); refresh(); endwin()
    Then the terminal's modes include "icanon echo isig icrnl -ixon erase ^H"
    When the program calls refresh()
    Then the terminal's modes include "-icanon -echo -isig"

  @standard @edition-3
  Scenario: The shell's and the program's modes can be brought back
    Given the program calls raw(); def_prog_mode(); reset_shell_mode()
    Then the terminal's modes include "icanon isig"
    When the program calls reset_prog_mode()
    Then the terminal's modes include "-icanon -isig"

  @standard @edition-3
  Scenario: The wide erase and kill characters
    Then erasewchar() returns OK with 127
    And killwchar() returns OK with 21
