@edition-2 @quirk
Feature: Odds and ends of a program's life

  Scenario: Saving the modes of a terminal that has hung up leaves no erase or kill character
    When the terminal hangs up
    Then def_shell_mode() returns ERR
    And erasechar() returns ERR
    And killchar() returns ERR

  Scenario: On a tiny screen a mode switch is written in two parts
    Given the terminal is "xterm-256color" with 1 rows and 1 columns
    And the program calls meta(stdscr, TRUE)
    Then mvwgetstr(stdscr, 0, 9) returns ERR
    And beep() returns OK

  Scenario: An upper control byte that a cooked read left behind is echoed as it is
    Given the terminal is "linux"
    And the environment has LC_ALL="en_US.ISO-8859-15"
    And the program calls noraw()
    When the terminal sends "a\x82b\r"
    Then getch() returns 'a'
    And getnstr(10) returns OK with "\x82b"
