Feature: cbreak, raw and cooked mode

  @quirk @id-observed
  Scenario: Bytes meet the modes in force when they are sent
    Given the program calls nocbreak(); noecho()
    When the terminal sends "a\r"
    And the terminal sends "b\r"
    And the program calls cbreak(); nonl()
    Then getch() returns 97 after 0ms
    And getch() returns 10 after 0ms
    And getch() returns 98 after 0ms
    And getch() returns 10 after 0ms

  @standard @id-observed
  Scenario: Return under nl and nonl
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\r"
    Then getch() returns 10 after 0ms
    When the program calls nonl()
    And the terminal sends "\r"
    Then getch() returns 13 after 0ms

  @quirk @id-observed
  Scenario: Return in raw mode
    Given the program calls raw(); noecho()
    When the terminal sends "\r\x03"
    Then getch() returns 10 after 0ms
    And getch() returns 3 after 0ms

  @documented @id-observed
  Scenario: meta off strips the eighth bit
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); meta(stdscr, FALSE)
    When the terminal sends "\xe9"
    Then getch() returns 105 after 0ms

  @standard @id-observed
  Scenario: Cooked mode hands over an edited line
    Given the program calls nocbreak(); noecho()
    When the terminal sends "ab\x7fc\r" after 20ms
    Then getch() returns 97 after 20ms
    And getch() returns 99 after 0ms
    And getch() returns 10 after 0ms

  @since-20260516 @edition-2 @quirk @id-newer
  Scenario: A read in cooked mode keeps 134 bytes of a line
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    And the program calls nocbreak()
    When the terminal sends "abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde\r"
    Then getch() returns 'a'
    And the bell rang 6 times

  Rule: From a common start

    Background:
      Given the program calls noecho()

    @quirk
    Scenario: A program starts in cbreak mode, with the kernel's echo off
      When the terminal sends "a"
      Then getch() returns 'a' after 0ms
      And the terminal's modes include "-icanon -echo isig ixon"

    @quirk
    Scenario Outline: Each mode sets the terminal
      When the program calls <calls>
      Then the terminal's modes include "<modes>"

      Examples:
        | calls                | modes                        |
        | nocbreak()           | icanon icrnl isig            |
        | nocbreak(); cbreak() | -icanon -icrnl min 1 time 0  |
        | raw()                | -icanon -isig -ixon -iexten  |
        | raw(); noraw()       | icanon isig ixon iexten      |
        | raw(); nocbreak()    | icanon -isig -ixon           |
        | echo()               | -echo                        |
        | nonl(); nl()         | -icrnl -onlcr                |

    @standard
    Scenario: In cbreak mode erase and kill are ordinary bytes
      Given the program calls cbreak()
      When the terminal sends "\x7f\x15"
      Then getch() returns 127 after 0ms
      And getch() returns 21 after 0ms

    @standard
    Scenario: In cooked mode nothing comes before the end of the line
      Given the program calls nocbreak()
      When the terminal sends "ab"
      And the terminal sends "\r" after 100ms
      Then getch() returns 'a' after 100ms
      And getch() returns 'b' after 0ms
      And getch() returns 10 after 0ms

    @standard
    Scenario: noraw goes back to cooked mode
      Given the program calls raw(); noraw()
      When the terminal sends "a"
      And the terminal sends "\n" after 100ms
      Then getch() returns 'a' after 100ms

    @quirk
    Scenario: In cooked mode a timeout hands over the unfinished line
      Given the program calls nocbreak(); timeout(100)
      When the terminal sends "ab" after 50ms
      Then getch() returns 'a' after 150ms
      And getch() returns 'b' after 0ms
      And getch() returns ERR after 100ms

    @quirk
    Scenario: In cooked mode function keys edit the line and are not returned
      Given the program calls nocbreak(); keypad(stdscr, TRUE)
      When the terminal sends "ab{kcub1}{kf1}c\r" after 50ms
      Then getch() returns 'a' after 50ms
      And getch() returns 'c' after 0ms
      And getch() returns 10 after 0ms

    @quirk @signed-char
    Scenario: In cooked mode upper bytes come back negative
      Given the program calls nocbreak()
      When the terminal sends "é\r"
      Then getch() returns -61 after 0ms

    @quirk
    Scenario: In cooked mode the kernel edits what is typed before the read
      Given the program calls nocbreak()
      When the terminal sends "one two\x17\x16\x03\r"
      Then getnstr(20) returns OK with "one \x03" after 0ms

    @quirk
    Scenario: After raw and nocbreak only the kernel edits the line
      Given the program calls raw(); nocbreak()
      When the terminal sends "ab\x7f\x04\x04" after 50ms
      Then getch() returns 'a' after 50ms
      And getch() returns ERR after 0ms

    @quirk
    Scenario: Echo in cooked mode shows the line as it is typed
      Given the program calls nocbreak(); echo()
      When the terminal sends "ab\r" after 50ms
      Then getch() returns 'a' after 50ms
      And row 0 shows "ab"
      And the cursor is at 1, 0

    @quirk
    Scenario: A line that is unfinished at a switch to cbreak can be read
      Given the program calls nocbreak()
      When the terminal sends "ab"
      And the program calls cbreak()
      Then getch() returns 'a' after 0ms

    @quirk
    Scenario: The kernel's translation of Return outlives nonl in cooked mode
      Given the program calls nocbreak(); nonl()
      When the terminal sends "\r"
      Then getch() returns 10 after 0ms

    @standard
    Scenario: nl can be switched on again
      Given the program calls cbreak(); nonl(); nl()
      When the terminal sends "\r"
      Then getch() returns 10 after 0ms

    @standard
    Scenario: nonl leaves a line feed alone
      Given the program calls raw(); nonl()
      When the terminal sends "\n\r"
      Then getch() returns 10 after 0ms
      And getch() returns 13 after 0ms

    @documented
    Scenario: In cbreak mode flow control characters never arrive
      Given the program calls cbreak()
      When the terminal sends "\x13\x11a"
      Then getch() returns 'a' after 0ms

    Scenario Outline: In raw mode a special character is an ordinary byte
      Given the program calls raw()
      When the terminal sends "<byte>"
      Then getch() returns <value> after 0ms

      @documented
      Examples: The standard leaves IEXTEN open
        | byte | value |
        | \x16 | 22    |

      @standard
      Examples:
        | byte | value |
        | \x03 | 3     |
        | \x1a | 26    |
        | \x1c | 28    |
        | \x11 | 17    |
        | \x13 | 19    |
