@edition-5
Feature: Runs of presses and releases
  What a few presses and releases in a row come to, for each button and click interval.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(500); mousemask(ALL_MOUSE_EVENTS)

  @quirk
  Scenario Outline: With no interval, presses and releases of button <n> stay as they are
    Given the program calls mouseinterval(0)
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    Then getch() returns KEY_MOUSE after 40ms
    And getmouse() returns OK with BUTTON<n>_PRESSED at 2, 3
    When the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    Then getch() returns KEY_MOUSE after 40ms
    And getmouse() returns OK with BUTTON<n>_RELEASED at 2, 3
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    Then getch() returns KEY_MOUSE after 40ms
    And getmouse() returns OK with BUTTON<n>_PRESSED at 2, 3
    When the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    Then getch() returns KEY_MOUSE after 40ms
    And getmouse() returns OK with BUTTON<n>_RELEASED at 2, 3
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    Then getch() returns KEY_MOUSE after 40ms
    And getmouse() returns OK with BUTTON<n>_PRESSED at 2, 3
    When the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    Then getch() returns KEY_MOUSE after 40ms
    And getmouse() returns OK with BUTTON<n>_RELEASED at 2, 3
    And getch() returns ERR after 500ms

    Examples:
      | n | code |
      | 1 | 0 |
      | 2 | 1 |
      | 3 | 2 |

  @quirk
  Scenario Outline: Runs of button <n>, 40 ms apart, with an interval of <interval> ms
    The events differ between versions of ncurses, so they are compared and not stated.

    Given the program calls mouseinterval(<interval>)
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the program calls getch(); getmouse(); getmouse(); getmouse()
    Then getch() returns ERR after 500ms
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the program calls getch(); getmouse(); getmouse(); getmouse()
    Then getch() returns ERR after 500ms
    When the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the program calls getch(); getmouse(); getmouse(); getmouse()
    Then getch() returns ERR after 500ms
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the program calls getch(); getmouse(); getmouse(); getmouse()
    Then getch() returns ERR after 500ms
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the program calls getch(); getmouse(); getmouse(); getmouse()
    Then getch() returns ERR after 500ms
    When the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the program calls getch(); getmouse(); getmouse(); getmouse()
    Then getch() returns ERR after 500ms
    When the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3M" after 40ms
    And the terminal sends "\e[\x3c<code>;4;3m" after 40ms
    And the program calls getch(); getmouse(); getmouse(); getmouse()
    Then getch() returns ERR after 500ms

    Examples:
      | n | code | interval |
      | 1 | 0 | 60 |
      | 1 | 0 | 166 |
      | 2 | 1 | 60 |
      | 2 | 1 | 166 |
      | 3 | 2 | 60 |
      | 3 | 2 | 166 |
