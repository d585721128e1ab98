Feature: Function keys, as X/Open fixes them

  Background:
    Given the program calls cbreak(); noecho()

  @standard @edition-3
  Scenario: keypad is off at first
    When the terminal sends "{kcuu1}"
    Then getch() returns 27
    And getch() returns 'O'
    And getch() returns 'A'

  @standard @edition-3
  Scenario: The terminal is told to transmit its keys before a read
    Given the program calls keypad(stdscr, TRUE)
    When the terminal sends "a"
    Then getch() returns 'a'
    And the terminal's keypad mode is on

  @standard @edition-3
  Scenario: An unfinished key comes as its bytes
    Given the program calls keypad(stdscr, TRUE)
    When the terminal sends "\e["
    Then getch() returns 27
    And getch() returns '['

  @standard @edition-3
  Scenario: Bytes that are no key come one by one
    Given the program calls keypad(stdscr, TRUE)
    When the terminal sends "\e[1!"
    Then getch() returns 27
    And getch() returns '['
    And getch() returns '1'
    And getch() returns '!'

  @standard @edition-3
  Scenario: Under notimeout a slow key is still one key
    Given the program calls keypad(stdscr, TRUE); notimeout(stdscr, TRUE)
    When the terminal sends "\e["
    And the terminal sends "3~" after 2000ms
    Then getch() returns KEY_DC

  @standard @edition-3
  Scenario: The timer comes back when notimeout is switched off
    Given the program calls keypad(stdscr, TRUE); notimeout(stdscr, TRUE); notimeout(stdscr, FALSE)
    When the terminal sends "\e"
    Then getch() returns 27

  @standard @edition-3
  Scenario: keypad belongs to a window
    Given the program calls w = newwin(5, 20, 0, 0); keypad(w, TRUE)
    When the terminal sends "{kdch1}{kdch1}"
    Then wgetch(w) returns KEY_DC
    And getch() returns 27

  @standard @edition-3
  Scenario Outline: <call> is <name>
    Given the program calls meta(stdscr, TRUE)
    Then <call> returns <name>

    Examples:
      | call            | name     |
      | keyname('a')    | "a"      |
      | keyname(1)      | "^A"     |
      | keyname(225)    | "M-a"    |
      | keyname(KEY_UP) | "KEY_UP" |
      | key_name(1)     | "^A"     |
      | key_name('é')   | "é"      |

  @standard @edition-3
  Scenario: A pushed-back wide character comes first
    Then unget_wch('é') returns OK
    When the terminal sends "a"
    Then get_wch() returns OK with 'é'
    And get_wch() returns OK with 'a'
