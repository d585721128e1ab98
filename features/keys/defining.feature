Feature: Defining keys and switching them off

  @documented @id-observed
  Scenario: A disabled key arrives as bytes
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); keyok(KEY_UP, FALSE)
    When the terminal sends "\eOA"
    Then getch() returns 27 after 0ms
    And getch() returns 79 after 0ms
    And getch() returns 65 after 0ms

  @quirk @id-observed
  Scenario: define_key refuses a prefix of known keys
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    Then define_key("\eO", 600) returns ERR after 0ms
    When the terminal sends "\eOA"
    Then getch() returns KEY_UP after 0ms

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); set_escdelay(100)

    @documented
    Scenario: define_key adds a key
      Then define_key("\ea", 700) returns OK
      And has_key(700) returns TRUE
      When the terminal sends "\ea"
      Then getch() returns 700 after 0ms

    @documented
    Scenario: A defined key obeys the escape timer
      Given the program calls define_key("xy", 700)
      When the terminal sends "x"
      And the terminal sends "y" after 50ms
      And the terminal sends "x" after 50ms
      Then getch() returns 700 after 50ms
      And getch() returns 'x' after 150ms

    @documented
    Scenario: Several strings can give one code
      Given the program calls define_key("\e[A", KEY_UP)
      When the terminal sends "\e[A\eOA"
      Then getch() returns KEY_UP after 0ms
      And getch() returns KEY_UP after 0ms

    @documented
    Scenario: A key can be longer than any terminal's
      Given the program calls define_key("\ethis is a rather long sequence for just one key", 700)
      When the terminal sends "\ethis is a rather long sequence for just one key"
      Then getch() returns 700 after 0ms

    @documented
    Scenario: define_key replaces the code of a known string
      Then define_key("{kcuu1}", 700) returns OK
      When the terminal sends "{kcuu1}"
      Then getch() returns 700 after 0ms
      And has_key(KEY_UP) returns FALSE

    @quirk
    Scenario: A null string removes every string of a code
      Given the program calls define_key("\ea", KEY_DC)
      Then define_key(NULL, KEY_DC) returns OK
      And has_key(KEY_DC) returns FALSE
      When the terminal sends "\ea"
      Then getch() returns 27 after 0ms

    @quirk
    Scenario: A code of 0 removes a string
      Then define_key("{kcuu1}", 0) returns OK
      And key_defined("{kcuu1}") returns 0

    @quirk
    Scenario: The start of a removed key still waits
      Given the program calls define_key("xy", 700); define_key(NULL, 700)
      When the terminal sends "x"
      Then getch() returns 'x' after 100ms

    @quirk
    Scenario Outline: define_key refuses what it cannot do
      Then define_key(<string>, <code>) returns ERR

      Examples:
        | string  | code |
        | ""      | 700  |
        | "\e"    | 700  |
        | "\eOAx" | 700  |
        | "zz"    | 0    |
        | NULL    | 700  |
        | NULL    | 0    |

    @quirk
    Scenario: A code is kept in 16 bits
      Given the program calls define_key("zz", 70000)
      Then key_defined("zz") returns 4464

    @documented
    Scenario Outline: key_defined tells a key, the start of one, and neither
      Then key_defined(<string>) returns <value>

      Examples:
        | string  | value  |
        | "\eOA"  | KEY_UP |
        | "\eOAx" | KEY_UP |
        | "\eO"   | ERR    |
        | "zz"    | 0      |
        | ""      | 0      |
        | NULL    | ERR    |

    @documented
    Scenario: keyok switches a key off and on again
      Then keyok(KEY_UP, FALSE) returns OK
      And has_key(KEY_UP) returns FALSE
      And keyok(KEY_UP, TRUE) returns OK
      When the terminal sends "{kcuu1}"
      Then getch() returns KEY_UP after 0ms

    @documented
    Scenario: keyok fails if it changes nothing
      Then keyok(KEY_UP, TRUE) returns ERR
      And keyok(KEY_UP, FALSE) returns OK
      And keyok(KEY_UP, FALSE) returns ERR
      And keyok(700, FALSE) returns ERR

    @documented
    Scenario: keyok switches off every string of a key, and no other key
      Given the program calls define_key("\ea", KEY_UP); keyok(KEY_UP, FALSE)
      When the terminal sends "{kcud1}\ea"
      Then getch() returns KEY_DOWN after 0ms
      And getch() returns 27 after 0ms
      And key_defined("{kcuu1}") returns 0

    @documented @edition-3
    Scenario: A null string takes a key's definition away
      Given the program calls define_key("\ea", 700); define_key(NULL, 700)
      Then has_key(700) returns FALSE
