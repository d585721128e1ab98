Feature: Keys that clash, and extended keys

  Background:
    Given the terminal is "conformance-clash"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @quirk
  Scenario Outline: Of two keys with one string, the name that sorts later wins
    When the terminal sends "{<loser>}"
    Then getch() returns <winner> after 0ms

    Examples:
      | loser | winner   |
      | kbs   | KEY_LEFT |
      | kf10  | KEY_F(2) |
      | kend  | KEY_LL   |
      | kri   | KEY_UP   |

  @documented
  Scenario: The description decides what a control character is
    When the terminal sends "\r"
    Then getch() returns KEY_ENTER after 0ms

  @quirk
  Scenario: A key that starts a longer one always wins
    When the terminal sends "{kf4}"
    Then getch() returns KEY_F(3) after 0ms
    And getch() returns 'f' after 0ms

  @documented
  Scenario: A key may hold a NUL
    When the terminal sends "\x00;"
    Then getch() returns KEY_F(5) after 0ms

  @quirk
  Scenario: An extended key never replaces a standard one
    When the terminal sends "{kCCC}"
    Then getch() returns KEY_F(1) after 0ms

  @quirk
  Scenario: Of two extended keys with one string, the first wins
    When the terminal sends "{kBBB}"
    Then getch() returns 511 after 0ms
    And keyname(511) returns "kAAA"

  @quirk
  Scenario: An extended key that starts another key is left out
    When the terminal sends "{kDDD}"
    Then getch() returns 27 after 1000ms

  @quirk
  Scenario: Extended keys are numbered from KEY_MAX by their place among the extended strings
    Given the terminal is "conformance-keys"
    When the terminal sends "{kONE}{kTWO}"
    Then getch() returns 512 after 0ms
    And getch() returns 513 after 0ms
    And keyname(513) returns "kTWO"

  @documented
  Scenario: Only extended strings whose names start with k are keys
    Given the terminal is "conformance-keys"
    When the terminal sends "{zz}"
    Then getch() returns 27 after 0ms

  @quirk
  Scenario: define_key gives an extended key a code of the program's choosing
    Given the terminal is "conformance-keys"
    Then define_key("{kONE}", 700) returns OK
    When the terminal sends "{kONE}"
    Then getch() returns 700 after 0ms
    And keyname(700) returns "kONE"

  @quirk
  Scenario Outline: Each terminal numbers its extended keys in its own way
    The codes depend on the edition of the terminfo database, so they are compared and not stated.

    Given the terminal is "<terminal>"
    When the terminal sends "{kUP5}"
    And the program calls getch(); key_defined("{kUP5}")

    Examples:
      | terminal       |
      | xterm-256color |
      | tmux-256color  |
      | rxvt           |
