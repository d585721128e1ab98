Feature: Where versions of ncurses differ
  A tag gives the patch dates that a rule holds for. On other versions the scenario is skipped.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @quirk
  Scenario Outline: The string readers force a mode of their own
    When the terminal sends "a\x03b\r" after 50ms
    Then getnstr(10) returns OK with "<text>" after 50ms

    @before-20210522
    Examples: cbreak
      | text |
      | b    |

    @since-20210522 @before-20230429
    Examples: raw
      | text   |
      | a\x03b |

    @since-20230429
    Examples: cbreak, unless the program is in raw mode
      | text |
      | b    |

  @since-20210522 @before-20230429 @quirk @edition-4
  Scenario: The wide string readers force raw mode too
    When the terminal sends "a\x03b\r" after 50ms
    Then getn_wstr(10) returns OK with "a\x03b" after 50ms

  @quirk
  Scenario Outline: Half-delay mode after a line
    Given the program calls halfdelay(1); timeout(200)
    When the terminal sends "\r"
    And the program calls getstr()
    Then getch() returns ERR after <time>ms

    @before-20230429
    Examples: is lost
      | time |
      | 200  |

    @since-20230429
    Examples: is back
      | time |
      | 100  |

  @since-20210522 @before-20230429 @quirk
  Scenario: The mode that a string reader forced comes back with the next mode change
    When the terminal sends "\r"
    And the program calls getstr(); cbreak()
    Then the terminal's modes include "-ixon -iexten"

  @quirk
  Scenario Outline: cbreak after raw
    When the program calls raw(); cbreak()
    Then the terminal's modes include "<modes>"

    @before-20240330
    Examples: brings signals back
      | modes      |
      | isig -ixon |

    @since-20240330
    Examples: leaves them off
      | modes       |
      | -isig -ixon |

  @quirk
  Scenario Outline: A large ESCDELAY in the environment
    Given the environment has ESCDELAY="50000"
    Then get_escdelay() returns <delay>

    @before-20240511
    Examples: is taken
      | delay |
      | 50000 |

    @since-20240511
    Examples: is capped
      | delay |
      | 30000 |

  @quirk
  Scenario Outline: A second endwin
    When the program calls endwin()
    Then endwin() returns <value>

    @before-20231111
    Examples: succeeds
      | value |
      | OK    |

    @since-20231111
    Examples: fails
      | value |
      | ERR   |

  @before-20250308 @quirk
  Scenario: Under notimeout an interrupted read fails only once
    Given the program calls notimeout(stdscr, TRUE)
    When the program receives SIGUSR2 after 50ms
    And the terminal sends "a" after 50ms
    Then getch() returns ERR after 50ms
    And getch() returns 'a' after 50ms

  @quirk
  Scenario Outline: A lone press, under a mask that asks only for clicks
    Given the program calls mousemask(BUTTON1_CLICKED)
    When the terminal sends "\e[<0;1;1M"
    And the terminal sends "a" after 400ms
    Then getch() returns KEY_MOUSE after <time>ms

    @before-20220115
    Examples: ends the read
      | time |
      | 166  |

    @since-20220115
    Examples: does not
      | time |
      | 400  |

  @quirk
  Scenario Outline: An SGR report that names no button
    Given the program calls mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
    When the terminal sends "\e[<35;1;1Ma"
    And the program calls getch()
    Then getmouse() returns <value>

    @before-20220430
    Examples: gives no event
      | value |
      | ERR   |

    @since-20220430
    Examples: gives the position
      | value |
      | OK    |

  @quirk
  Scenario Outline: A combining mark on a double-width character
    Given the program calls echo()
    When the terminal sends "日\xcc\x81\r"
    And the program calls <call>
    Then row 0 shows "<text>"

    @before-20220612
    Examples: is lost
      | call     | text |
      | getstr() | 日   |

    @since-20220612
    Examples: is kept by the narrow readers
      | call     | text       |
      | getstr() | 日\xcc\x81 |

    @before-20230715
    Examples: is lost by the wide ones
      | call       | text |
      | get_wstr() | 日   |

    @since-20230715
    Examples: is kept by the wide ones too
      | call       | text       |
      | get_wstr() | 日\xcc\x81 |

  @edition-2 @quirk
  Scenario Outline: Two clicks, under a mask that asks only for double clicks
    Given the program calls mousemask(BUTTON1_DOUBLE_CLICKED)
    When the terminal sends "\e[<0;5;3M\e[<0;5;3m\e[<0;5;3M\e[<0;5;3m"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with <state> at 2, 4

    @before-20220115
    Examples: are never joined
      | state            |
      | BUTTON1_RELEASED |

    @since-20220115
    Examples: are joined
      | state                  |
      | BUTTON1_DOUBLE_CLICKED |
