Feature: Other input options

  Background:
    Given the program calls cbreak(); noecho()

  @documented
  Scenario: meta can be switched on again
    Given the program calls meta(stdscr, FALSE); meta(stdscr, TRUE)
    When the terminal sends "\xe9"
    Then getch() returns 233 after 0ms

  @documented
  Scenario: meta switches the terminal, and ignores its window
    When the program calls meta(NULL, FALSE)
    And the terminal sends "\xe9\xe9"
    Then getch() returns 105
    And the terminal's meta mode is off
    When the program calls meta(NULL, TRUE); refresh()
    Then getch() returns 233
    And the terminal's meta mode is on

  @quirk
  Scenario: meta off leaves key codes and wide characters alone
    Given the program calls keypad(stdscr, TRUE); meta(stdscr, FALSE)
    When the terminal sends "{kDC}é"
    Then getch() returns KEY_SDC
    And get_wch() returns OK with 'é'

  @quirk
  Scenario: A terminal that strips the eighth bit starts with meta off
    Given the terminal has stty "istrip"
    When the terminal sends "\xe9"
    Then getch() returns 105
    And keyname(233) returns "\xe9"

  @documented
  Scenario Outline: An interrupt discards waiting input unless the program says not to
    Given the program calls <calls>
    When the terminal sends "a\x03b"
    Then getch() returns <first> after 0ms

    Examples:
      | calls                              | first |
      | cbreak()                           | 'b'   |
      | noqiflush()                        | 'a'   |
      | noqiflush(); qiflush()             | 'b'   |
      | intrflush(stdscr, FALSE)           | 'a'   |
      | intrflush(NULL, FALSE)             | 'a'   |
      | noqiflush(); intrflush(NULL, TRUE) | 'b'   |

  @documented
  Scenario: Flushing at an interrupt is inherited from the terminal
    Given the terminal has stty "noflsh"
    When the terminal sends "a\x03b"
    Then getch() returns 'a' after 0ms

  @quirk
  Scenario Outline: Waiting input never keeps a refresh from finishing
    Then typeahead(<descriptor>) returns OK
    When the terminal sends "a"
    And the program calls addstr("hello"); refresh()
    Then screen row 0 shows "hello"
    And getch() returns 'a'

    Examples:
      | descriptor |
      | 0          |
      | -1         |

  @documented
  Scenario Outline: erasechar and killchar are the terminal's
    Given the terminal has stty "<settings>"
    Then erasechar() returns <erase>
    And killchar() returns <kill>

    Examples:
      | settings        | erase | kill |
      |                 | 127   | 21   |
      | erase ^H kill @ | 8     | '@'  |

    @signed-char
    Examples:
      | settings               | erase | kill |
      | erase undef kill undef | ERR   | ERR  |

  @documented @since-20230812
  Scenario Outline: A mode can be asked for
    When the program calls <on>()
    Then <query>() returns 1
    When the program calls <off>()
    Then <query>() returns 0

    Examples:
      | query     | on     | off      |
      | is_cbreak | cbreak | nocbreak |
      | is_echo   | echo   | noecho   |
      | is_nl     | nl     | nonl     |
      | is_raw    | raw    | noraw    |

  @quirk @since-20230812
  Scenario: Raw mode counts as cbreak, and cbreak does not end it
    When the program calls nocbreak(); raw()
    Then is_cbreak() returns 1
    When the program calls cbreak()
    Then is_raw() returns 1

  @quirk
  Scenario: meta reaches the terminal only with the next output
    Given the program calls nodelay(stdscr, TRUE); meta(stdscr, FALSE); refresh()
    When the program calls meta(stdscr, TRUE); mousemask(0)
    Then getch() returns ERR
    And the terminal's meta mode is off
