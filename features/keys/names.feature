Feature: The names of keys and characters

  @quirk
  Scenario Outline: keyname spells a code
    Then keyname(<code>) returns <name>

    Examples:
      | code   | name       |
      | 'a'    | "a"        |
      | 0      | "^@"       |
      | 27     | "^["       |
      | 127    | "^?"       |
      | 128    | "M-^@"     |
      | 233    | "M-i"      |
      | 255    | "M-^?"     |
      | KEY_F0 | "KEY_F(0)" |
      | ERR    | "-1"       |
      | 256    | NULL       |
      | 700    | NULL       |
      | -2     | NULL       |

  @documented
  Scenario: With meta off an upper byte is its own name
    Given the program calls meta(stdscr, FALSE)
    Then keyname(233) returns "\xe9"

  @quirk
  Scenario Outline: key_name spells a character, and knows no keys
    Then key_name(<character>) returns <name>

    Examples:
      | character | name |
      | 'a'       | "a"  |
      | 1         | "^A" |
      | '€'       | "€"  |
      | KEY_UP    | "ă"  |
      | 55296     | NULL |

  @quirk
  Scenario: key_name has no name for a character outside the locale
    Given the environment has LC_ALL="C"
    Then key_name('é') returns NULL

  @documented @edition-3
  Scenario: A key's string is found by its capability, and by its code
    Given the program calls keypad(stdscr, TRUE)
    Then tigetstr("kcuu1") returns "\eOA"
    And keybound(KEY_UP, 0) returns "\eOA"

  @quirk @edition-2 @id-wanted
  Scenario: A key with a modifier is found through its capability name
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    Then tigetstr("kUP5") returns "\e[1;5A"
    And tigetstr("kf0") returns NULL
    And key_defined("\e[1;5A") returns 571
    And keybound(KEY_UP, 0) returns "\eOA"
    And keybound(KEY_UP, 1) returns NULL
    And unctrl(27) returns "^["
    And unctrl(155) returns "~["
    When the terminal sends "\e[1;5A"
    Then getch() returns 571 after 0ms
    And keyname(571) returns "kUP5"
    And keybound(571, 0) returns "\e[1;5A"

  @edition-2 @quirk @id-life
  Scenario: tigetstr tells a name that is no string from a string that is absent
    Then tigetstr("cols") returns -2
    And tigetstr("kf0") returns NULL

  @quirk @edition-4
  Scenario: A name follows meta, even one that was asked for before
    Then keyname(233) returns OK with "M-i"
    When the program calls meta(stdscr, FALSE)
    Then keyname(233) returns OK with "\xe9"
