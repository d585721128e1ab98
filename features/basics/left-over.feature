@edition-5
Feature: Nothing is left over
  After each kind of event, one more read shows that the library has not invented another.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(500)

  @quirk
  Scenario: Nothing is left after a key, a character or a line
    When the terminal sends "{kcuu1}"
    Then getch() returns KEY_UP
    And getch() returns ERR after 500ms
    When the terminal sends "{kf5}"
    Then get_wch() returns KEY_CODE_YES with KEY_F(5)
    And getch() returns ERR after 500ms
    When the terminal sends "\e"
    Then getch() returns 27
    And getch() returns ERR after 500ms
    When the terminal sends "\r"
    Then getch() returns 10
    And getch() returns ERR after 500ms
    When the terminal sends "é"
    Then get_wch() returns OK with 233
    And getch() returns ERR after 500ms
    When the terminal sends "a\r"
    Then getnstr(5) returns OK with "a"
    And getch() returns ERR after 500ms
    When the terminal sends "a\n"
    Then getn_wstr(5) returns OK with "a"
    And getch() returns ERR after 500ms

  @quirk
  Scenario: Nothing is left after a key that came in parts
    When the terminal sends "\eO"
    And the terminal sends "A" after 40ms
    Then getch() returns KEY_UP after 40ms
    And getch() returns ERR after 500ms

  @quirk
  Scenario: Nothing is left after a resize
    When the terminal is resized to 30 rows and 100 columns after 40ms
    Then getch() returns KEY_RESIZE after 40ms
    And getch() returns ERR after 500ms

  @quirk
  Scenario Outline: Nothing is left after a press or a release of button <n>, on <terminal>
    Given the terminal is "<terminal>"
    And the program calls mousemask(ALL_MOUSE_EVENTS); mouseinterval(0)
    When the terminal sends "<press>"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON<n>_PRESSED at 2, 3
    And getch() returns ERR after 500ms
    When the terminal sends "<release>"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON<n>_RELEASED at 2, 3
    And getch() returns ERR after 500ms
    And getmouse() returns ERR

    Examples:
      | n | terminal | press | release |
      | 1 | xterm-256color | \e[<0;4;3M | \e[<0;4;3m |
      | 1 | conformance-x10 | \e[M\x20$# | \e[M#$# |
      | 2 | xterm-256color | \e[<1;4;3M | \e[<1;4;3m |
      | 2 | conformance-x10 | \e[M\x21$# | \e[M#$# |
      | 3 | xterm-256color | \e[<2;4;3M | \e[<2;4;3m |
      | 3 | conformance-x10 | \e[M\x22$# | \e[M#$# |

  @quirk
  Scenario: Nothing is left after a turn of the wheel
    Given the program calls mousemask(ALL_MOUSE_EVENTS)
    When the terminal sends "\e[<64;4;3M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON4_PRESSED at 2, 3
    And getch() returns ERR after 500ms
    When the terminal sends "\e[<65;4;3M"
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON5_PRESSED at 2, 3
    And getch() returns ERR after 500ms
