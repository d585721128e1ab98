Feature: A project's own

  Scenario: Return under nonl
    Given the program calls raw(); noecho(); nonl()
    When the terminal sends "\r"
    Then getch() returns 13

  Scenario: A timeout
    Given the program calls cbreak(); timeout(100)
    Then getch() returns ERR after 100ms

  Scenario Outline: A key
    Given the program calls cbreak(); keypad(stdscr, TRUE)
    When the terminal sends "{<capability>}"
    Then getch() returns <key>

    Examples:
      | capability | key      |
      | kcuu1      | KEY_UP   |
      | khome      | KEY_HOME |
