Feature: The w, mv and mvw forms

  @standard @id-observed
  Scenario: mvgetch outside the window reads nothing
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "a"
    Then mvgetch(24, 0) returns ERR after 0ms
    And getch() returns 97 after 0ms

  Rule: From a common start

    Background:
      Given the program calls cbreak(); w = newwin(5, 20, 10, 10)
      When the terminal sends "abc\r"

    @documented
    Scenario Outline: The w form reads in its window
      Then <call> returns <result>
      And row 0 of w shows "<text>"
      And row 0 shows ""

      Examples:
        | call             | result        | text |
        | wgetch(w)        | 'a'           | a    |
        | wgetwch(w)       | 'a'           | a    |
        | wget_wch(w)      | OK with 'a'   | a    |
        | wgetstr(w)       | OK with "abc" | abc  |
        | wget_wstr(w)     | OK with "abc" | abc  |
        | wgetnstr(w, 2)   | OK with "ab"  | ab   |
        | wgetn_wstr(w, 2) | OK with "ab"  | ab   |

    @documented
    Scenario Outline: The mv form moves first
      Then <call> returns <result>
      And row 2 shows "   <text>"

      Examples:
        | call                 | result        | text |
        | mvgetch(2, 3)        | 'a'           | a    |
        | mvgetwch(2, 3)       | 'a'           | a    |
        | mvget_wch(2, 3)      | OK with 'a'   | a    |
        | mvgetstr(2, 3)       | OK with "abc" | abc  |
        | mvget_wstr(2, 3)     | OK with "abc" | abc  |
        | mvgetnstr(2, 3, 2)   | OK with "ab"  | ab   |
        | mvgetn_wstr(2, 3, 2) | OK with "ab"  | ab   |

    @documented
    Scenario Outline: The mvw form moves within its window
      Then <call> returns <result>
      And row 2 of w shows "   <text>"
      And screen row 12 shows "             <text>"

      Examples:
        | call                     | result        | text |
        | mvwgetch(w, 2, 3)        | 'a'           | a    |
        | mvwgetwch(w, 2, 3)       | 'a'           | a    |
        | mvwget_wch(w, 2, 3)      | OK with 'a'   | a    |
        | mvwgetstr(w, 2, 3)       | OK with "abc" | abc  |
        | mvwget_wstr(w, 2, 3)     | OK with "abc" | abc  |
        | mvwgetnstr(w, 2, 3, 2)   | OK with "ab"  | ab   |
        | mvwgetn_wstr(w, 2, 3, 2) | OK with "ab"  | ab   |

    @documented
    Scenario Outline: A null window fails, and nothing is read
      Then <call> returns ERR after 0ms
      And getch() returns 'a'

      Examples:
        | call                        |
        | wgetch(NULL)                |
        | mvwgetch(NULL, 0, 0)        |
        | wgetwch(NULL)               |
        | mvwgetwch(NULL, 0, 0)       |
        | wget_wch(NULL)              |
        | mvwget_wch(NULL, 0, 0)      |
        | wgetstr(NULL)               |
        | mvwgetstr(NULL, 0, 0)       |
        | wget_wstr(NULL)             |
        | mvwget_wstr(NULL, 0, 0)     |
        | wgetnstr(NULL, 2)           |
        | mvwgetnstr(NULL, 0, 0, 2)   |
        | wgetn_wstr(NULL, 2)         |
        | mvwgetn_wstr(NULL, 0, 0, 2) |

    @documented
    Scenario Outline: A position outside the window fails, and nothing is read
      Then <call> returns ERR after 0ms
      And getch() returns 'a'

      Examples:
        | call                      |
        | mvgetch(-1, 0)            |
        | mvgetch(0, -1)            |
        | mvgetch(0, 80)            |
        | mvgetch(24, 0)            |
        | mvwgetch(w, 0, 20)        |
        | mvgetwch(24, 0)           |
        | mvwgetwch(w, 0, 20)       |
        | mvget_wch(24, 0)          |
        | mvwget_wch(w, 0, 20)      |
        | mvgetstr(24, 0)           |
        | mvwgetstr(w, 0, 20)       |
        | mvget_wstr(24, 0)         |
        | mvwget_wstr(w, 0, 20)     |
        | mvgetnstr(24, 0, 2)       |
        | mvwgetnstr(w, 0, 20, 2)   |
        | mvgetn_wstr(24, 0, 2)     |
        | mvwgetn_wstr(w, 0, 20, 2) |

    @standard
    Scenario: The last cell is inside the window
      Then mvgetch(23, 79) returns 'a'
      And mvwgetch(w, 4, 19) returns 'b'
