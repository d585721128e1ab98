Feature: getch alone
  These scenarios call nothing else, so they are where a new port starts.

  @quirk
  Scenario: A byte that waits is returned at once
    When the terminal sends "a"
    Then getch() returns 'a' after 0ms

  @quirk
  Scenario: A read waits for a byte
    When the terminal sends "a" after 200ms
    Then getch() returns 'a' after 200ms

  @quirk
  Scenario: Bytes come one at a time and in order
    When the terminal sends:
      | after | bytes |
      | 0ms   | ab    |
      | 100ms | c     |
    Then getch() returns 'a' after 0ms
    And getch() returns 'b' after 0ms
    And getch() returns 'c' after 100ms

  @quirk
  Scenario: A byte sent while the program is busy is kept
    When the terminal sends "a" after 100ms
    And 150ms pass
    Then getch() returns 'a' after 0ms

  @quirk
  Scenario: With no input a read blocks
    Then getch() blocks

  @quirk
  Scenario: Return comes as a newline
    When the terminal sends "\r"
    Then getch() returns 10 after 0ms

  @quirk
  Scenario: Keys are not decoded at the start
    When the terminal sends "{kcuu1}"
    Then getch() returns 27 after 0ms
    And getch() returns 'O' after 0ms
    And getch() returns 'A' after 0ms

  @quirk
  Scenario: A multibyte character comes as its bytes
    When the terminal sends "é"
    Then getch() returns 195 after 0ms
    And getch() returns 169 after 0ms

  @quirk
  Scenario Outline: An odd byte is returned as it is
    When the terminal sends "<byte>z"
    Then getch() returns <value> after 0ms
    And getch() returns 'z' after 0ms

    Examples:
      | byte | value |
      | \x00 | 0     |
      | \x04 | 4     |
      | \x7f | 127   |
      | \x80 | 128   |
      | \xff | 255   |

  @standard @edition-2 @id-standard
  Scenario: Input that waits is returned at once, in order
    Given the program calls cbreak(); noecho()
    When the terminal sends "ab"
    Then getch() returns 'a' after 0ms
    And getch() returns 'b' after 0ms
