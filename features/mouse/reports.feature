Feature: Mouse reports
  xterm-256color sends SGR reports, and linux the older X10 ones. Events are at row, column from 0.

  @documented @edition-2 @id-wanted
  Scenario: A mouse position is on the screen until it is converted for a window
    Given the program calls cbreak(); noecho(); w = subwin(stdscr, 5, 20, 3, 10); keypad(w, TRUE)
    And the program calls mousemask(BUTTON1_PRESSED); mouseinterval(0)
    When the terminal sends "\e[<0;15;6M"
    Then wgetch(w) returns KEY_MOUSE after 0ms
    And getmouse() returns OK with BUTTON1_PRESSED at 5, 14
    And wenclose(w, 5, 14) returns TRUE
    And wmouse_trafo(w, 5, 14, FALSE) returns TRUE with 2, 4
    And wenclose(w, 8, 14) returns FALSE
    And wmouse_trafo(w, 8, 14, FALSE) returns FALSE with 8, 14

  @since-20250913 @edition-2 @quirk @id-newer
  Scenario: The wheel's third direction is a position report
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    And the program calls mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
    When the terminal sends "\e[<66;1;1M"
    Then getch() returns KEY_MOUSE after 0ms
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

  @edition-2 @quirk @id-life
  Scenario: A window's position converts to the screen's
    Given the program calls w = newwin(5, 20, 3, 10)
    Then wmouse_trafo(w, 2, 4, TRUE) returns TRUE with 5, 14
    And wmouse_trafo(w, 5, 0, TRUE) returns FALSE with 5, 0

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

    @quirk @before-20250913
    Scenario: There is no mouse until events are asked for
      Then has_mouse() returns FALSE
      And getmouse() returns ERR
      And ungetmouse(BUTTON1_PRESSED, 0, 0) returns ERR
      And mousemask(BUTTON1_PRESSED) returns BUTTON1_PRESSED with 0
      And has_mouse() returns TRUE
      And mousemask(0) returns 0 with BUTTON1_PRESSED

    @documented
    Scenario: A terminal with no mouse grants no events
      Given the terminal is "vt100"
      Then mousemask(ALL_MOUSE_EVENTS) returns 0
      And has_mouse() returns FALSE

    @documented
    Scenario Outline: The mask switches the terminal's reports
      Given the terminal is "<terminal>"
      And the program calls nodelay(stdscr, TRUE)
      When the program calls mousemask(ALL_MOUSE_EVENTS); getch()
      Then the terminal's mouse mode is <mode>
      When the program calls <off>
      Then the terminal's mouse mode is off

      Examples:
        | terminal       | mode | off                   |
        | xterm-256color | sgr  | mousemask(0); getch() |
        | xterm-256color | sgr  | endwin()              |
        | linux          | x10  | mousemask(0); getch() |

    @quirk
    Scenario Outline: An SGR report
      Given the program calls mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
      When the terminal sends "\e[<<report>"
      Then getch() returns KEY_MOUSE after <time>ms
      And getmouse() returns OK with <event>
      And getmouse() returns ERR

      Examples:
        | report     | time | event                                 |
        | 0;10;5M    | 166  | BUTTON1_PRESSED at 4, 9               |
        | 1;1;1M     | 166  | BUTTON2_PRESSED at 0, 0               |
        | 2;300;200M | 166  | BUTTON3_PRESSED at 199, 299           |
        | 4;1;1M     | 166  | BUTTON1_PRESSED\|BUTTON_SHIFT at 0, 0 |
        | 8;1;1M     | 166  | BUTTON1_PRESSED\|BUTTON_ALT at 0, 0   |
        | 16;1;1M    | 166  | BUTTON1_PRESSED\|BUTTON_CTRL at 0, 0  |
        | 64;1;1M    | 0    | BUTTON4_PRESSED at 0, 0               |
        | 65;1;1M    | 0    | BUTTON5_PRESSED at 0, 0               |
        | 80;1;1M    | 0    | BUTTON4_PRESSED\|BUTTON_CTRL at 0, 0  |
        | 0;1;1m     | 0    | REPORT_MOUSE_POSITION at 0, 0         |

    @quirk
    Scenario Outline: An X10 report
      Given the terminal is "linux"
      And the program calls mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
      When the terminal sends "\e[M<report>"
      Then getch() returns KEY_MOUSE after <time>ms
      And getmouse() returns OK with <event>

      Examples:
        | report       | time | event                                 |
        | \s*%         | 166  | BUTTON1_PRESSED at 4, 9               |
        | \x22\xff\xff | 166  | BUTTON3_PRESSED at 222, 222           |
        | $!!          | 166  | BUTTON1_PRESSED\|BUTTON_SHIFT at 0, 0 |
        | \s!!\e[M#!!  | 166  | BUTTON1_CLICKED at 0, 0               |
        | \x60!!       | 0    | BUTTON4_PRESSED at 0, 0               |
        | a!!          | 0    | BUTTON5_PRESSED at 0, 0               |
        | p!!          | 0    | BUTTON_CTRL\|REPORT_MOUSE_POSITION at 0, 0 |

    @quirk
    Scenario: No timer limits the body of a report
      Given the program calls mousemask(ALL_MOUSE_EVENTS); set_escdelay(50)
      When the terminal sends "\e[<64;1"
      And the terminal sends ";1M" after 300ms
      Then getch() returns KEY_MOUSE after 300ms

    @quirk @before-20250913
    Scenario: A drag is a position report
      Given the program calls mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
      When the terminal sends "\e[<0;1;1M\e[<32;2;1M"
      Then getch() returns KEY_MOUSE after 0ms
      And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 1
      And getmouse() returns OK with BUTTON1_PRESSED at 0, 0

    @quirk
    Scenario: A malformed report gives no event
      Given the program calls mousemask(ALL_MOUSE_EVENTS)
      When the terminal sends "\e[<0:1;1Ma"
      Then getch() returns KEY_MOUSE after 0ms
      And getmouse() returns ERR
      And getch() returns 'a'

    @documented
    Scenario: Without keypad a report is bytes
      Given the program calls mousemask(ALL_MOUSE_EVENTS); keypad(stdscr, FALSE)
      When the terminal sends "\e[<0;1;1M"
      Then getch() returns 27 after 0ms

    @quirk
    Scenario: Without a mask only the start of a report is decoded
      When the terminal sends "\e[<0;1;1M"
      Then getch() returns KEY_MOUSE after 0ms
      And getch() returns '0' after 0ms

    @quirk
    Scenario: mousemask undoes keyok
      Given the program calls keyok(KEY_MOUSE, FALSE); mousemask(ALL_MOUSE_EVENTS)
      Then has_key(KEY_MOUSE) returns TRUE

    @documented
    Scenario: ungetmouse pushes back the event and the key
      Given the program calls mousemask(ALL_MOUSE_EVENTS)
      Then ungetmouse(BUTTON2_CLICKED, 3, 7) returns OK
      And getch() returns KEY_MOUSE after 0ms
      And getmouse() returns OK with BUTTON2_CLICKED at 3, 7

    @quirk
    Scenario: An SGR report that a signal cuts off is a position report
      Given the program calls mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
      When the terminal sends "\e[<0;5;7"
      And the program receives SIGUSR2 after 50ms
      Then getch() returns KEY_MOUSE after 50ms
      And getmouse() returns OK with REPORT_MOUSE_POSITION at 6, 4

    @quirk @edition-3
    Scenario: The first mask discards an event that was pushed back before it
      When the program calls ungetmouse(BUTTON1_PRESSED, 1, 1); mousemask(ALL_MOUSE_EVENTS)
      Then getmouse() returns ERR
