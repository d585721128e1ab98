Feature: The escape timer

  @documented @id-observed
  Scenario: A sequence split just inside ESCDELAY is one key
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); set_escdelay(100)
    When the terminal sends "\e"
    And the terminal sends "OA" after 99ms
    Then getch() returns KEY_UP after 99ms

  @documented @id-observed
  Scenario: A sequence split just outside ESCDELAY is three bytes
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); set_escdelay(100)
    When the terminal sends "\e"
    And the terminal sends "OA" after 101ms
    Then getch() returns 27 after 100ms
    And getch() returns 79 after 1ms
    And getch() returns 65 after 0ms

  @documented @id-observed
  Scenario: The escape timer restarts at every byte
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); set_escdelay(100)
    When the terminal sends "\e"
    And the terminal sends "[" after 80ms
    And the terminal sends "1" after 80ms
    And the terminal sends "5" after 80ms
    And the terminal sends "~" after 80ms
    Then getch() returns KEY_F(5) after 320ms

  @documented @id-observed
  Scenario: ESCDELAY is 1000 ms by default
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\e"
    Then getch() returns 27 after 1000ms

  @documented @id-observed
  Scenario: ESCDELAY comes from the environment
    Given the environment has ESCDELAY="25"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\e"
    Then getch() returns 27 after 25ms

  @documented @id-observed
  Scenario: nodelay does not shorten the escape timer
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); nodelay(stdscr, TRUE)
    When the terminal sends "\e"
    Then getch() returns 27 after 1000ms
    And getch() returns ERR after 0ms

  @standard @id-observed
  Scenario: notimeout waits for the rest of a sequence
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); notimeout(stdscr, TRUE)
    When the terminal sends "\e"
    And the terminal sends "OA" after 60000ms
    Then getch() returns KEY_UP after 60000ms

  @quirk @id-observed
  Scenario: A byte due as the timer expires is too late
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); set_escdelay(100)
    When the terminal sends "\e"
    And the terminal sends "OA" after 100ms
    Then getch() returns 27 after 100ms
    And getch() returns 79 after 0ms
    And getch() returns 65 after 0ms

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

    @documented
    Scenario Outline: A lone ESC is returned after ESCDELAY
      Then set_escdelay(<delay>) returns OK
      When the terminal sends "\e"
      Then getch() returns 27 after <delay>ms

      Examples:
        | delay |
        | 0     |
        | 1     |
        | 25    |
        | 149   |
        | 2500  |

    @documented
    Scenario Outline: The rest of a key must come before the timer ends
      Given the program calls set_escdelay(200)
      When the terminal sends "\e["
      And the terminal sends "3~" after <gap>ms
      Then getch() returns <value> after <time>ms

      Examples:
        | gap | value  | time |
        | 100 | KEY_DC | 100  |
        | 199 | KEY_DC | 199  |
        | 200 | 27     | 200  |
        | 201 | 27     | 200  |
        | 300 | 27     | 200  |

    @documented
    Scenario: With an ESCDELAY of 0 a key that is already there is still decoded
      Given the program calls set_escdelay(0)
      When the terminal sends "{kcuu1}"
      Then getch() returns KEY_UP after 0ms

    @documented
    Scenario: The timer starts when ESC is read, not when it is sent
      Given the program calls set_escdelay(100)
      When the terminal sends "\e"
      And the terminal sends "OA" after 250ms
      And 200ms pass
      Then getch() returns KEY_UP after 50ms

    @documented
    Scenario: The bytes of an unfinished key follow with no further wait
      Given the program calls set_escdelay(100)
      When the terminal sends "\e[1"
      Then getch() returns 27 after 100ms
      And getch() returns '[' after 0ms
      And getch() returns '1' after 0ms

    @standard
    Scenario: Without keypad there is no timer
      Given the program calls keypad(stdscr, FALSE)
      When the terminal sends "\e"
      Then getch() returns 27 after 0ms

    @documented
    Scenario: A timeout does not cut the timer short
      Given the program calls set_escdelay(300); timeout(100)
      When the terminal sends "\e" after 50ms
      Then getch() returns 27 after 350ms

    @quirk
    Scenario: A negative ESCDELAY is refused
      Given the program calls set_escdelay(70)
      Then set_escdelay(-1) returns ERR
      And get_escdelay() returns 70

    @quirk
    Scenario Outline: ESCDELAY in the environment is a C integer, or is ignored
      Given the environment has ESCDELAY="<text>"
      Then get_escdelay() returns <delay>

      Examples:
        | text  | delay |
        | 0     | 0     |
        | 0x20  | 32    |
        | 010   | 8     |
        | 30000 | 30000 |
        | -5    | 1000  |
        | 12a   | 1000  |
        |       | 1000  |

    @documented
    Scenario: set_escdelay overrides the environment
      Given the environment has ESCDELAY="25"
      And the program calls set_escdelay(75)
      When the terminal sends "\e"
      Then getch() returns 27 after 75ms

    @quirk
    Scenario: notimeout gives up in the end, after 9,999,999 ms
      Given the program calls notimeout(stdscr, TRUE)
      When the terminal sends "\e"
      Then getch() returns 27 after 9999999ms

    @documented
    Scenario: Under notimeout the next key ends the wait
      Given the program calls set_escdelay(50); notimeout(stdscr, TRUE)
      When the terminal sends "\e"
      And the terminal sends "x" after 200ms
      Then getch() returns 27 after 200ms
      And getch() returns 'x' after 0ms

    @documented
    Scenario: notimeout can be switched off again
      Given the program calls set_escdelay(50); notimeout(stdscr, TRUE); notimeout(stdscr, FALSE)
      When the terminal sends "\e"
      Then getch() returns 27 after 50ms
