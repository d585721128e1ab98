@edition-2 @quirk
Feature: Where ncurses 6.6 differs

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @since-20250913
  Scenario: The oldest mouse event comes first
    Given the program calls mousemask(ALL_MOUSE_EVENTS)
    When the terminal sends "\e[<0;1;1M\e[<0;2;1m"
    Then getch() returns KEY_MOUSE after 166ms
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0
    And getmouse() returns OK with BUTTON1_RELEASED at 0, 1

  @since-20250913
  Scenario: With an interval of 0 a press and a release stay apart
    Given the program calls mousemask(ALL_MOUSE_EVENTS); mouseinterval(0)
    When the terminal sends "\e[<0;1;1M\e[<0;1;1m"
    Then getch() returns KEY_MOUSE after 0ms
    And getmouse() returns OK with BUTTON1_PRESSED at 0, 0

  @since-20250913
  Scenario: ungetmouse needs no mask
    Then ungetmouse(BUTTON1_PRESSED, 0, 0) returns OK
    And getch() returns KEY_MOUSE

  @since-20250913
  Scenario: The wheel's third direction is a position report
    Given the program calls mousemask(ALL_MOUSE_EVENTS|REPORT_MOUSE_POSITION)
    When the terminal sends "\e[<66;1;1M"
    Then getch() returns KEY_MOUSE after 0ms
    And getmouse() returns OK with REPORT_MOUSE_POSITION at 0, 0

  @since-20250308
  Scenario: Under notimeout an interrupted read fails twice, as any other
    Given the program calls notimeout(stdscr, TRUE)
    When the program receives SIGUSR2 after 50ms
    And the terminal sends "a" after 50ms
    Then getch() returns ERR after 50ms
    And getch() returns ERR after 0ms
    And getch() returns 'a' after 50ms

  @since-20260516
  Scenario: A read in cooked mode keeps 134 bytes of a line
    Given the program calls nocbreak()
    When the terminal sends "abcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcdeabcde\r"
    Then getch() returns 'a'
    And the bell rang 6 times
