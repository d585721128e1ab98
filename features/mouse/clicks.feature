Feature: Clicks

  @since-20250913 @edition-2 @quirk @id-newer
  Scenario: The oldest mouse event comes first
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    And the program calls mousemask(ALL_MOUSE_EVENTS)
    When the terminal sends "\e[<0;1;1M\e[<0;2;1m"
    Then getch() returns KEY_MOUSE after 166ms
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0
    And getmouse() returns OK with BUTTON1_RELEASED at 0, 1

  @since-20250913 @edition-2 @quirk @id-newer
  Scenario: With an interval of 0 a press and a release stay apart
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    And the program calls mousemask(ALL_MOUSE_EVENTS); mouseinterval(0)
    When the terminal sends "\e[<0;1;1M\e[<0;1;1m"
    Then getch() returns KEY_MOUSE after 0ms
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0

  @since-20250913 @edition-2 @quirk @id-newer
  Scenario: ungetmouse needs no mask
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    Then ungetmouse(BUTTON1_PRESSED, 0, 0) returns OK
    And getch() returns KEY_MOUSE

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); mousemask(ALL_MOUSE_EVENTS)

    @quirk
    Scenario Outline: A release within the interval makes a click
      When the terminal sends "\e[<0;1;1M"
      And the terminal sends "\e[<0;1;1m" after <gap>ms
      Then getch() returns KEY_MOUSE after <time>ms
      And getmouse() returns OK with <event> at 0, 0

      Examples:
        | gap | time | event           |
        | 80  | 246  | BUTTON1_CLICKED |
        | 165 | 331  | BUTTON1_CLICKED |
        | 166 | 166  | BUTTON1_PRESSED |
        | 250 | 166  | BUTTON1_PRESSED |

    @quirk
    Scenario: Two clicks make a double click, and three a triple one
      When the terminal sends "\e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m"
      Then getch() returns KEY_MOUSE after 166ms
      And getmouse() returns OK with BUTTON1_DOUBLE_CLICKED at 0, 0
      When the terminal sends "\e[<2;1;1M\e[<2;1;1m\e[<2;1;1M\e[<2;1;1m\e[<2;1;1M\e[<2;1;1m"
      Then getch() returns KEY_MOUSE after 166ms
      And getmouse() returns OK with BUTTON3_TRIPLE_CLICKED at 0, 0

    @quirk @before-20250913
    Scenario: A release somewhere else is no click, and the newest event comes first
      When the terminal sends "\e[<0;1;1M\e[<0;2;1m"
      Then getch() returns KEY_MOUSE after 166ms
      And getmouse() returns OK with BUTTON1_RELEASED at 0, 1
      And getmouse() returns OK with BUTTON1_PRESSED at 0, 0

    @quirk
    Scenario: An event that is not collected is lost at the next KEY_MOUSE
      When the terminal sends "\e[<0;1;1M"
      And the terminal sends "\e[<0;1;1m" after 300ms
      And the program calls getch(); getch()
      Then getmouse() returns OK with BUTTON1_RELEASED at 0, 0
      And getmouse() returns ERR

    @quirk @before-20250913
    Scenario: A key ends the wait for a click, and leaves the events unmerged
      When the terminal sends "\e[<0;1;1M\e[<0;1;1m"
      And the terminal sends "a" after 50ms
      Then getch() returns KEY_MOUSE after 50ms
      And getmouse() returns OK with BUTTON1_RELEASED at 0, 0
      And getch() returns 'a' after 0ms

    @documented
    Scenario: mouseinterval sets the interval and returns the old one
      Then mouseinterval(60) returns 166
      And mouseinterval(-1) returns 60
      When the terminal sends "\e[<0;1;1M"
      Then getch() returns KEY_MOUSE after 60ms

    @documented
    Scenario: With an interval of 0 a press is reported at once
      Given the program calls mouseinterval(0)
      When the terminal sends "\e[<0;1;1M"
      Then getch() returns KEY_MOUSE after 0ms

    @quirk @before-20250913
    Scenario: Without clicks in the mask, press and release stay apart
      Given the program calls mousemask(BUTTON1_PRESSED|BUTTON1_RELEASED)
      When the terminal sends "\e[<0;1;1M\e[<0;1;1m"
      Then getch() returns KEY_MOUSE after 166ms
      And getmouse() returns OK with BUTTON1_RELEASED at 0, 0

    @quirk @before-20260404 @undefined-since-20260404
    Scenario: After an event outside the mask the read goes on, and forgets its timeout
      Given the program calls mousemask(BUTTON1_PRESSED); timeout(100)
      When the terminal sends "\e[<2;1;1M"
      And the terminal sends "a" after 400ms
      Then getch() returns KEY_MOUSE after 400ms
      And getmouse() returns ERR
      And getch() returns 'a' after 0ms

    @quirk
    Scenario: mousemask forgets which buttons are down
      When the terminal sends "\e[<0;1;1M"
      And the program calls getch(); getmouse(); mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
      And the terminal sends "\e[<0;1;1m"
      Then getch() returns KEY_MOUSE after 0ms
      And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

    @quirk
    Scenario: Clicks in different places still make a double click
      When the terminal sends "\e[<0;1;1M\e[<0;1;1m\e[<0;9;1M\e[<0;9;1m"
      Then getch() returns KEY_MOUSE after 166ms
      And getmouse() returns OK with BUTTON1_DOUBLE_CLICKED at 0, 8

    @quirk @before-20250913
    Scenario: A malformed report hides the events before it
      When the terminal sends "\e[<0;1;1M\e[<0:Ma"
      Then getch() returns KEY_MOUSE after 0ms
      And getmouse() returns ERR

    @documented @edition-3
    Scenario Outline: A quick press and release are <event>
      When the terminal sends "<reports>"
      Then getch() returns KEY_MOUSE
      And getmouse() returns OK with <event> at 0, 0

      Examples:
        | event                  | reports                                  |
        | BUTTON1_CLICKED        | \e[<0;1;1M\e[<0;1;1m                     |
        | BUTTON1_DOUBLE_CLICKED | \e[<0;1;1M\e[<0;1;1m\e[<0;1;1M\e[<0;1;1m |
