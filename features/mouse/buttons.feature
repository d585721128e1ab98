@edition-4
Feature: Every button
  Drags, the wheel, the further buttons and the modifiers, in both forms of report.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION); mouseinterval(0)

  @documented
  Scenario Outline: A drag of button <n> is a press, a position and a release, on <terminal>
    Given the terminal is "<terminal>"
    When the terminal sends "<press>"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON<n>_PRESSED at 0, 0
    When the terminal sends "<drag>"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 1, 2
    When the terminal sends "<release>"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON<n>_RELEASED at 1, 2

    Examples:
      | n | terminal | press | drag | release |
      | 2 | xterm-256color | \e[<1;1;1M | \e[<33;3;2M | \e[<1;3;2m |
      | 3 | xterm-256color | \e[<2;1;1M | \e[<34;3;2M | \e[<2;3;2m |
      | 2 | linux | \e[M!!! | \e[MA#\x22 | \e[M##\x22 |
      | 3 | linux | \e[M\x22!! | \e[MB#\x22 | \e[M##\x22 |

  @documented
  Scenario: An X10 report has each modifier
    Given the terminal is "linux"
    When the terminal sends "\e[M(!!"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED|BUTTON_ALT at 0, 0
    When the terminal sends "\e[M?!!"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_RELEASED|BUTTON_CTRL|BUTTON_SHIFT|BUTTON_ALT at 0, 0

  @quirk
  Scenario: An X10 release with no button down, and button 8, are positions
    Given the terminal is "linux"
    When the terminal sends "\e[M#!!"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0
    When the terminal sends "\e[M\xa0!!"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

  @quirk
  Scenario: Buttons 8 to 11 are pressed as 1 to 3 are, and never released
    When the terminal sends "\e[<128;1;1M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0
    When the terminal sends "\e[<128;1;1m"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0
    When the terminal sends "\e[<133;1;1m"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON_SHIFT|REPORT_MOUSE_POSITION at 0, 0

  @quirk
  Scenario: A coordinate of 0, or none, counts as the first
    When the terminal sends "\e[<0;0;0M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0
    When the terminal sends "\e[<0;;m"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_RELEASED at 0, 0

  @quirk
  Scenario: An empty number in a report is 0
    When the terminal sends "\e[<0;;5M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 4, 0

  @quirk
  Scenario: A report with a control character gives no event
    When the terminal sends "\e[<0;\x01\x7f1;1Ma"
    Then getch() returns KEY_MOUSE
    And getmouse() returns ERR
    And getch() returns 'a'

  @quirk
  Scenario: A report of more than 77 bytes gives no event
    When the terminal sends "\e[<000000000000000000000000000000000000000000000000000000000000000000000000;1;1M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0
    When the terminal sends "\e[<0000000000000000000000000000000000000000000000000000000000000000000000000;1;1Mab"
    Then getch() returns KEY_MOUSE
    And getmouse() returns ERR
    And getch() returns 'a'

  @documented
  Scenario Outline: No click is made of <what>
    Given the program calls mouseinterval(100)
    When the terminal sends "\e[<0;1;1M<second>"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK
    And getmouse() returns OK
    And getmouse() returns ERR

    Examples:
      | what | second |
      | a release in another row | \e[<0;1;2m |
      | a release in another column | \e[<0;2;1m |
      | a second button's press | \e[<2;1;1M |

  @quirk
  Scenario: No click is made of a press and another button's release
    When the terminal sends "\e[<2;1;1M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK
    When the program calls mouseinterval(100)
    And the terminal sends "\e[<0;1;1M\e[<2;1;1m"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK
    And getmouse() returns OK

  @quirk
  Scenario: Clicks of two buttons stay apart, behind a single click and behind a double one
    Given the program calls mouseinterval(100)
    When the terminal sends "\e[<0;1;1M\e[<0;1;1m\e[<2;1;1M\e[<2;1;1m"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK
    And getmouse() returns OK
    When the terminal sends "\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m\e[<2;1;1M\e[<2;1;1m"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK
    And getmouse() returns OK

  @quirk
  Scenario Outline: <what> leave <count> event(s), and no more
    Given the program calls mouseinterval(100)
    When the terminal sends "<reports>"
    Then getch() returns KEY_MOUSE
    When the program calls getmouse(); getmouse(); getmouse(); getmouse()
    Then getmouse() returns ERR

    Examples:
      | what | count | reports |
      | Two clicks | 1 | \e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m |
      | Three clicks | 1 | \e[<2;1;1M\e[<2;1;1m\e[<2;1;1M\e[<2;1;1m\e[<2;1;1M\e[<2;1;1m |
      | A click between two presses and a release | 4 | \e[<1;1;1M\e[<0;2;1M\e[<0;2;1m\e[<2;3;1M\e[<1;4;1m |
      | A press, a double click and a press | 3 | \e[<1;1;1M\e[<0;2;1M\e[<0;2;1m\e[<0;2;1M\e[<0;2;1m\e[<2;3;1M |

  @quirk @before-20260404 @undefined-since-20260404
  Scenario: An event that getmouse has passed over is gone
    Given the program calls ungetmouse(BUTTON1_PRESSED, 1, 1); ungetmouse(BUTTON2_PRESSED, 2, 2); mousemask(BUTTON3_PRESSED)
    Then getmouse() returns ERR
    When the program calls mousemask(ALL_MOUSE_EVENTS)
    Then getmouse() returns ERR

  @quirk
  Scenario: A press behind a click, or behind a double click, stays a press
    Given the program calls mouseinterval(100)
    When the terminal sends "\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK
    And getmouse() returns OK
    When the terminal sends "\e[<2;1;1M\e[<2;1;1m\e[<2;1;1M"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK
    And getmouse() returns OK

  @quirk @since-20220115 @before-20260404 @undefined-since-20260404
  Scenario: Events that the mask leaves out close up
    Given the program calls mousemask(BUTTON1_DOUBLE_CLICKED|BUTTON2_PRESSED); mouseinterval(100)
    When the terminal sends "\e[<1;1;1M\e[<2;1;1M\e[<2;5;1m\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK
    And getmouse() returns OK
    And getmouse() returns ERR

  @quirk @before-20260404 @undefined-since-20260404
  Scenario: Three clicks are a double and a single one where no triple is asked for
    Given the program calls mousemask(BUTTON1_DOUBLE_CLICKED|BUTTON1_CLICKED); mouseinterval(100)
    When the terminal sends "\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK
    And getmouse() returns OK

  @documented
  Scenario: The mouse is off after endwin, and comes back with a refresh
    Given the program calls refresh(); endwin()
    Then the terminal's mouse mode is off
    When the program calls refresh()
    And the terminal sends "\e[<0;1;1M"
    Then getch() returns KEY_MOUSE
    And the terminal's mouse mode is sgr
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0

  @quirk
  Scenario: A mouse that was switched off stays so
    Given the program calls mousemask(0); refresh(); endwin(); refresh(); beep()
    Then the terminal's mouse mode is off

  @documented
  Scenario: A window encloses no position beside it, and a null window none at all
    Given the program calls w = newwin(5, 20, 3, 10)
    Then wenclose(w, 3, 10) returns TRUE
    And wenclose(w, 7, 29) returns TRUE
    And wenclose(w, 2, 10) returns FALSE
    And wenclose(w, 3, 9) returns FALSE
    And wenclose(w, 7, 30) returns FALSE
    And wenclose(NULL, 3, 10) returns FALSE
    And wmouse_trafo(NULL, 3, 10, FALSE) returns FALSE with 3, 10
    And wmouse_trafo(NULL, 3, 10, TRUE) returns FALSE with 3, 10

  @quirk
  Scenario: XM may name the SGR form in any place
    Given the terminal is "conformance-sgr"
    When the terminal sends "\e[<0;3;2M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 1, 2

  @documented
  Scenario: A terminal that is an xterm by name has a mouse
    Given the terminal is "conformance-xterm"
    When the terminal sends "\e[M #\x22"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 1, 2
    And the terminal's mouse mode is x10

  @quirk
  Scenario: An X10 report may come in pieces
    Given the terminal is "linux"
    When the terminal sends "\e[M "
    And the terminal sends "#" after 10ms
    And the terminal sends "\x22" after 10ms
    Then getch() returns KEY_MOUSE after 20ms
    And getmouse() returns OK with BUTTON1_PRESSED at 1, 2

  @quirk
  Scenario: A release of the wheel, or of a further button, releases no other button
    When the terminal sends "\e[<0;1;1M\e[<64;1;1m"
    And the program calls getch(); getmouse(); getmouse()
    And the terminal sends "\e[<65;1;1m"
    And the program calls getch(); getmouse()
    And the terminal sends "\e[<0;1;1m"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_RELEASED at 0, 0

  @quirk
  Scenario Outline: Button <n> makes single, double and triple clicks
    Given the program calls mouseinterval(100)
    When the terminal sends "<click>"
    And the terminal sends "<click><click>" after 500ms
    And the terminal sends "<click><click><click>" after 500ms
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON<n>_CLICKED at 0, 0
    And getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON<n>_DOUBLE_CLICKED at 0, 0
    And getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON<n>_TRIPLE_CLICKED at 0, 0

    Examples:
      | n | click |
      | 1 | \e[<0;1;1M\e[<0;1;1m |
      | 2 | \e[<1;1;1M\e[<1;1;1m |
      | 3 | \e[<2;1;1M\e[<2;1;1m |

  @quirk
  Scenario: An XM that names no form means X10 reports
    Given the terminal is "conformance-x10"
    When the terminal sends "\e[M #\x22"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 1, 2

  @quirk
  Scenario: An X10 release lets go of the button for good
    Given the terminal is "linux"
    When the terminal sends "\e[M !!"
    And the terminal sends "\e[M#!!" after 10ms
    And the terminal sends "\e[M#!!" after 10ms
    And the program calls getch(); getmouse(); getch(); getmouse(); getch()
    Then getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

  @quirk
  Scenario: A report that ends in a tilde is a release, and one of button 12 is none
    When the terminal sends "\e[<0;1;1M"
    And the terminal sends "\e[<132;1;1m" after 10ms
    And the program calls getch(); getmouse(); getch()
    Then getmouse() returns OK with BUTTON_SHIFT|REPORT_MOUSE_POSITION at 0, 0
    When the terminal sends "\e[<0;1;1~"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_RELEASED at 0, 0

  @quirk
  Scenario: A turn of the wheel makes no click with what follows it
    Given the program calls mouseinterval(100)
    When the terminal sends "\e[<65;1;1M\e[<0;1;1m"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON5_PRESSED at 0, 0

  @quirk @since-20220115
  Scenario: A triple click needs no other event in the mask
    Given the program calls mousemask(BUTTON1_TRIPLE_CLICKED); mouseinterval(100)
    When the terminal sends "\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m"
    Then getch() returns KEY_MOUSE after 100ms
    And getmouse() returns OK with BUTTON1_TRIPLE_CLICKED at 0, 0

  @quirk @before-20260404 @undefined-since-20260404
  Scenario: getmouse passes over an event that the mask leaves out
    Given the program calls ungetmouse(BUTTON1_PRESSED, 1, 1); ungetmouse(BUTTON2_PRESSED, 2, 2); mousemask(BUTTON1_PRESSED)
    Then getmouse() returns OK with BUTTON1_PRESSED at 1, 1

  @quirk @since-20220115 @before-20260404 @undefined-since-20260404
  Scenario: Events that close up leave no copy behind
    Given the program calls mousemask(BUTTON1_CLICKED|BUTTON3_PRESSED); mouseinterval(100)
    When the terminal sends "\e[<1;5;1M\e[<2;2;1M\e[<1;6;1M\e[<0;1;1M\e[<0;1;1m\e[<2;3;1M"
    Then getch() returns KEY_MOUSE
    When the program calls getmouse(); getmouse(); getmouse()
    Then getmouse() returns ERR
    When the program calls ungetmouse(BUTTON3_PRESSED, 9, 9); getmouse()
    Then getmouse() returns ERR

  @quirk
  Scenario: A release of the wheel does not let go of button 3
    When the terminal sends "\e[<2;1;1M"
    And the terminal sends "\e[<64;1;1m" after 10ms
    And the program calls getch(); getmouse(); getch()
    Then getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

  @quirk
  Scenario: A report with no number at all is a press in the first cell
    When the terminal sends "\e[<M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0

  @quirk
  Scenario: A drag within one cell makes no click of the press before it
    Given the program calls mouseinterval(100)
    When the terminal sends "\e[<0;1;1M\e[<32;1;1M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK
    And getmouse() returns OK

  @quirk
  Scenario: Control characters and upper bytes do not count toward the length of a report
    When the terminal sends "\e[<0000000000000000000000000000000000000000000000000000000000000000000000\x01\x01\x01\x01\x7f\x7f\x7f\x7f\x80\x80\xff\xff;1;1Ma"
    Then getch() returns KEY_MOUSE
    And getmouse() returns ERR
    And getch() returns 'a'

  @quirk
  Scenario: A report that a signal cuts off before its first number is a position
    When the terminal sends "\e[<"
    And the program receives SIGUSR2 after 50ms
    Then getch() returns KEY_MOUSE after 50ms
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

  @quirk
  Scenario Outline: The form of report goes by the first private modes of XM, and their first digits: <terminal>
    Given the terminal is "<terminal>"
    When the terminal sends "<report>"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 1, 2

    Examples:
      | terminal              | report     |
      | conformance-xm-public | \e[M #\x22 |
      | conformance-xm-second | \e[M #\x22 |
      | conformance-xm-short  | \e[<0;3;2M |

  @quirk
  Scenario: In the X10 form the wheel's sideways turns are positions
    Given the terminal is "linux"
    When the terminal sends "\e[Mb!!"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

  @quirk
  Scenario: An X10 release of two buttons makes no click of the later press
    Given the terminal is "linux"
    And the program calls mouseinterval(100)
    When the terminal sends "\e[M !!\e[M!!!\e[M#!!"
    Then getch() returns KEY_MOUSE after 100ms
    When the program calls getmouse(); getmouse(); getmouse()
    Then getmouse() returns ERR
