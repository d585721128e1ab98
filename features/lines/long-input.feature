Feature: Long input
  The outlines build their input from a part of 50 bytes.

  Background:
    Given the program calls cbreak(); noecho()

  @quirk @glibc
  Scenario Outline: No line is longer than 2047, whatever the limit
    When the terminal sends "<x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x>"
    And the terminal sends "<x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x>\r"
    And the program calls <call>
    Then the bell rang 3 times

    Examples:
      | call            | x                                                  |
      | getstr()        | abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde |
      | getnstr(3000)   | abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde |
      | get_wstr()      | abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde |
      | getn_wstr(3000) | abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde |

  @quirk
  Scenario Outline: Input longer than the kernel's buffer arrives whole
    Given the program calls <mode>
    When the terminal sends "<x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x>\r"
    And the terminal sends "<x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x>\r"
    And the terminal sends "<x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x>\r"
    And the terminal sends "<x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x>\r"
    And the terminal sends "<x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x><x>\r"
    And the terminal sends "end\r"
    And the program calls getstr(); getstr(); getstr(); getstr(); getstr()
    Then getstr() returns OK with "end" after 0ms

    Examples:
      | mode     | x                                                  |
      | cbreak() | abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde |
      | raw()    | abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde |

  @quirk @edition-4
  Scenario Outline: A read in cooked mode keeps a line of 134 bytes
    Given the program calls nocbreak()
    When the terminal sends "<x><x>abcdeabcdeabcdeabcdeabcdeabcdeabcd\r"
    Then getch() returns each of "<x><x>abcdeabcdeabcdeabcdeabcdeabcdeabcd\n"

    Examples:
      | x                                                  |
      | abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde |
