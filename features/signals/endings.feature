@edition-4
Feature: Stopping and ending
  However a program leaves the terminal, the shell gets its own modes back.

  Background:
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); meta(stdscr, TRUE); mousemask(ALL_MOUSE_EVENTS); refresh()

  @documented
  Scenario: With no handler, Ctrl-C restores the terminal and ends the program
    Given the program has no handler for SIGINT
    When the terminal sends "\x03" after 50ms
    And the program calls getch()
    Then the program has exited with 1
    And the terminal's modes include "icanon echo icrnl onlcr isig"
    And the terminal's keypad mode is off
    And the terminal's mouse mode is off

  @documented
  Scenario: So does SIGTERM, in raw mode and between reads
    Given the program has no handler for SIGTERM
    And the program calls raw()
    When the program receives SIGTERM
    Then the program has exited with 1
    And the terminal's modes include "icanon echo isig ixon iexten"
    And the terminal's keypad mode is off
    And the terminal's mouse mode is off

  @documented
  Scenario: A program that is stopped has given every mode back
    Given the program runs as a job of a shell
    And the program calls raw()
    When the program receives SIGTSTP after 50ms
    Then getch() blocks
    And the terminal's modes include "icanon echo isig ixon iexten"
    And the terminal's keypad mode is off
    And the terminal's mouse mode is off

  @quirk
  Scenario: Every mode comes back at each fg, and what the shell set meanwhile is kept for it
    Given the program runs as a job of a shell
    When the terminal sends "\x1a" after 50ms
    And the job is resumed after 50ms
    And the terminal sends "\x1a" after 50ms
    And the shell sets stty "erase ^H"
    And the job is resumed after 50ms
    And the terminal sends "\e[<0;1;1M" after 50ms
    Then getch() returns KEY_MOUSE after 416ms
    And the terminal's mouse mode is sgr
    And the terminal's modes include "-icanon -echo erase ^?"
    And erasechar() returns 8
    When the program calls endwin()
    Then the terminal's modes include "icanon echo erase ^H"

  @documented
  Scenario: newterm reads keys while standard output is a pipe
    Given the program opens its terminal with newterm
    And standard output is a pipe
    And the program calls echo()
    When the terminal sends "a{kcuu1}"
    Then getch() returns 'a'
    And getch() returns KEY_UP
    And screen row 0 shows "a"

  @quirk
  Scenario: Once curses has come back from endwin, fg brings back the modes that were in force at the stop
    Given the program runs as a job of a shell
    And the program calls endwin(); refresh(); reset_shell_mode()
    When the program receives SIGTSTP
    And the job is resumed after 50ms
    And the program calls isendwin()
    Then the terminal's modes include "icanon"
