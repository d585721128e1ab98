Feature: Keypad mode

  @documented @id-observed
  Scenario: xterm's arrow in normal cursor mode is not a key
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\e[A"
    Then getch() returns 27 after 0ms
    And getch() returns 91 after 0ms
    And getch() returns 65 after 0ms

  @documented @id-observed
  Scenario: ESC before a function key
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\e\eOA"
    Then getch() returns 27 after 0ms
    And getch() returns KEY_UP after 0ms

  @standard @edition-2 @id-standard
  Scenario Outline: With keypad on, <capability> gives <key>
    Given the program calls cbreak(); noecho()
    And the program calls keypad(stdscr, TRUE)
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

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho()

    @documented
    Scenario Outline: Keys are those of the terminal's description
      Given the terminal is "<terminal>"
      And the program calls keypad(stdscr, TRUE)
      When the terminal sends "<bytes>"
      Then getch() returns <key> after 0ms

      Examples:
        | terminal       | bytes   | key           |
        | xterm-256color | \eOH    | KEY_HOME      |
        | xterm-256color | \eOM    | KEY_ENTER     |
        | xterm-256color | \x7f    | KEY_BACKSPACE |
        | xterm-256color | \e[3;2~ | KEY_SDC       |
        | xterm-256color | \e[1;2P | KEY_F(13)     |
        | linux          | \e[[A   | KEY_F(1)      |
        | linux          | \e[1~   | KEY_HOME      |
        | vt220          | \e[1~   | KEY_FIND      |
        | vt100          | \eOP    | KEY_F(1)      |
        | vt52           | \eA     | KEY_UP        |
        | screen         | \e[4~   | KEY_END       |
        | tmux-256color  | \e[6~   | KEY_NPAGE     |
        | rxvt           | \e[11~  | KEY_F(1)      |
        | ansi           | \e[L    | KEY_IC        |
        | cons25         | \e[M    | KEY_F(1)      |
        | sun            | \e[224z | KEY_F(1)      |
        | dumb           | \e[A    | 27            |

    @standard
    Scenario: keypad can be switched off again
      Given the program calls keypad(stdscr, TRUE); keypad(stdscr, FALSE)
      When the terminal sends "{kcuu1}"
      Then getch() returns 27 after 0ms

    @documented
    Scenario: The terminal's keypad is switched with the option
      Given the program calls keypad(stdscr, TRUE)
      When the terminal sends "ab"
      Then getch() returns 'a'
      And the terminal's keypad mode is on
      When the program calls keypad(stdscr, FALSE)
      Then getch() returns 'b'
      And the terminal's keypad mode is off

    @documented
    Scenario: Bytes are decoded by the mode in force when they are read
      When the terminal sends "{kcuu1}"
      And the program calls keypad(stdscr, TRUE)
      Then getch() returns KEY_UP after 0ms

    @standard
    Scenario: Keys and text can be mixed in one write
      Given the program calls keypad(stdscr, TRUE)
      When the terminal sends "a{kcub1}{kcuf1}b"
      Then getch() returns 'a' after 0ms
      And getch() returns KEY_LEFT after 0ms
      And getch() returns KEY_RIGHT after 0ms
      And getch() returns 'b' after 0ms

    @documented
    Scenario: A byte that fits no key ends the match at once
      Given the program calls keypad(stdscr, TRUE)
      When the terminal sends "\e[1x"
      Then getch() returns 27 after 0ms
      And getch() returns '[' after 0ms
      And getch() returns '1' after 0ms
      And getch() returns 'x' after 0ms

    @documented
    Scenario: A key can start inside a failed match
      Given the program calls keypad(stdscr, TRUE)
      When the terminal sends "\e[{kf1}"
      Then getch() returns 27 after 0ms
      And getch() returns '[' after 0ms
      And getch() returns KEY_F(1) after 0ms

    @documented
    Scenario: A split key is one key in raw mode too
      Given the program calls keypad(stdscr, TRUE); raw()
      When the terminal sends "\eO"
      And the terminal sends "A" after 100ms
      Then getch() returns KEY_UP after 100ms

    @quirk
    Scenario: The terminal's keys are unknown until keypad is first switched on
      Then has_key(KEY_UP) returns FALSE
      And key_defined("{kcuu1}") returns 0
      And keyok(KEY_UP, FALSE) returns ERR
      When the program calls keypad(stdscr, TRUE); keypad(stdscr, FALSE)
      Then has_key(KEY_UP) returns TRUE

    @quirk
    Scenario: has_key is false for a key that the terminal lacks
      Given the terminal is "vt100"
      And the program calls keypad(stdscr, TRUE)
      Then has_key(KEY_F(1)) returns TRUE
      And has_key(KEY_F(20)) returns FALSE
      And has_key('a') returns FALSE
      And has_key(-1) returns FALSE
      And has_key(0) returns TRUE
