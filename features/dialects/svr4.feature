@dialect-svr4
Feature: SVr4
  Taken from SVr4's getwch page. No oracle has confirmed these values.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @quirk
  Scenario: getwch returns characters and keys, pushed-back ones first
    When the terminal sends "{kf1}"
    And the program calls ungetwch('é')
    Then getwch() returns 233
    And getwch() returns KEY_F(1)

  @quirk
  Scenario: There is no KEY_RESIZE
    When the terminal is resized to 30 rows and 100 columns after 50ms
    And the terminal sends "a" after 50ms
    Then getwch() returns 'a' after 100ms
