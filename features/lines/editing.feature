Feature: Reading a line

  @documented @id-observed
  Scenario: getnstr drops what is past its limit and waits for Return
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "abcdef"
    And the terminal sends "\r" after 40ms
    Then getnstr(3) returns OK with "abc" after 40ms

  @documented @id-observed
  Scenario: getnstr erases and kills
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "xy\x15abc\eODd\x7fe\r"
    Then getnstr(10) returns OK with "abe" after 0ms

  @quirk @id-observed
  Scenario: The down arrow ends getnstr
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "ab\eOB"
    Then getnstr(10) returns OK with "ab" after 0ms

  @quirk @id-observed
  Scenario: A timeout ends getnstr and keeps the text
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(100)
    When the terminal sends "ab" after 30ms
    Then getnstr(10) returns ERR with "ab" after 130ms

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

    @quirk
    Scenario Outline: A line ends at Return, a line feed, Enter or the down arrow
      When the terminal sends "ab<end>c"
      Then getnstr(10) returns OK with "ab" after 0ms
      And getch() returns 'c'

      Examples:
        | end     |
        | \r      |
        | \x0a    |
        | {kent}  |
        | {kcud1} |

    @quirk
    Scenario: Return ends a line under nonl, which is in force again afterwards
      Given the program calls nonl()
      When the terminal sends "ab\r\r"
      Then getstr() returns OK with "ab"
      And getch() returns 13

    @documented
    Scenario: A line can be empty
      When the terminal sends "\r"
      Then getstr() returns OK with "" after 0ms

    @quirk
    Scenario Outline: The limit counts bytes, and what is over it rings the bell
      When the terminal sends "abcd\r"
      Then getnstr(<limit>) returns OK with "<text>"

      Examples:
        | limit | text |
        | 0     |      |
        | 1     | a    |
        | 3     | abc  |
        | 4     | abcd |
        | 5     | abcd |
        | -1    | abcd |

    @quirk
    Scenario: The limit can cut a character in two
      When the terminal sends "aé\r"
      Then getnstr(2) returns OK with "a\xc3"
      And the bell rang 1 time

    @documented
    Scenario: Erasing makes room under the limit
      When the terminal sends "abc\x7fd\r"
      Then getnstr(2) returns OK with "ad"

    @quirk
    Scenario Outline: Editing keys
      When the terminal sends "<typed>\r"
      Then getnstr(10) returns OK with "<text>"

      Examples:
        | typed       | text   |
        | ab{kbs}     | a      |
        | ab{kcub1}   | a      |
        | {kbs}{kbs}a | a      |
        | ab\x15c     | c      |
        | é{kbs}      | \xc3   |
        | ab\x08      | ab\x08 |
        | a\tb\x17    | a\tb\x17 |
        | a\x00b      | a      |

    @documented
    Scenario: The erase and kill characters are the terminal's
      Given the terminal has stty "erase # kill @"
      When the terminal sends "xy@ab#\x15\r"
      Then getnstr(10) returns OK with "a\x15"

    @documented
    Scenario: Other function keys ring the bell
      When the terminal sends "a{kf1}{kcuu1}b\r"
      Then getnstr(10) returns OK with "ab"
      And the bell rang 2 times

    @quirk
    Scenario: A terminal with no bell flashes, which takes no input time
      Given the terminal is "conformance-clash"
      When the terminal sends "{kf1}\r"
      Then getnstr(10) returns OK with ""
      And the bell rang 1 time

    @quirk
    Scenario: Without keypad a key's bytes go into the line
      Given the program calls keypad(stdscr, FALSE)
      When the terminal sends "{kcub1}\x7f\r"
      Then getnstr(10) returns OK with "\eO"

    @documented
    Scenario: Pushed-back keys are part of the line
      When the program calls ungetch('a')
      And the terminal sends "b\r"
      Then getnstr(10) returns OK with "ab"

    @quirk
    Scenario: The timeout starts again at every key
      Given the program calls timeout(150)
      When the terminal sends:
        | after | bytes |
        | 100ms | a     |
        | 100ms | b     |
        | 100ms | \r    |
      Then getnstr(10) returns OK with "ab" after 300ms

    @quirk
    Scenario: With no delay a line ends in ERR when input runs out
      Given the program calls nodelay(stdscr, TRUE)
      When the terminal sends "ab"
      Then getnstr(10) returns ERR with "ab" after 0ms

    @quirk
    Scenario: Cooked mode is in force again after a line
      Given the program calls nocbreak()
      When the terminal sends "ab\r" after 50ms
      Then getnstr(10) returns OK with "ab" after 50ms
      And the terminal's modes include "icanon isig ixon"

    @quirk
    Scenario: The cursor goes to the start of the next row, even with no echo
      When the terminal sends "ab\r"
      Then mvgetnstr(2, 5, 10) returns OK with "ab"
      And the cursor is at 3, 0
      And row 2 shows ""

    @documented @edition-3
    Scenario: A timeout with no input makes a line fail
      Given the program calls timeout(100)
      Then getnstr(10) returns ERR after 100ms

    @documented @edition-3
    Scenario: A resize makes a line return KEY_RESIZE
      When the terminal is resized to 30 rows and 100 columns after 100ms
      Then getnstr(10) returns KEY_RESIZE
