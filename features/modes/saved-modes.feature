Feature: Saving modes, and going back to them

  @quirk @edition-2 @id-wanted
  Scenario: The shell's modes and the program's modes can be swapped without endwin
    Given the program calls raw(); noecho(); keypad(stdscr, TRUE)
    Then def_prog_mode() returns OK
    And reset_shell_mode() returns OK
    And the terminal's modes include "icanon isig echo"
    And isendwin() returns FALSE
    And reset_prog_mode() returns OK
    And the terminal's modes include "-icanon -isig -echo"
    When the terminal sends "\x03"
    Then getch() returns 3 after 0ms
    And the terminal's keypad mode is on

  @quirk @edition-2 @id-wanted
  Scenario: resetty goes back to the modes of savetty, and endwin to those of def_shell_mode
    Given the program calls cbreak(); noecho(); savetty(); nocbreak(); def_shell_mode()
    Then the terminal's modes include "icanon -echo"
    And resetty() returns OK
    And the terminal's modes include "-icanon -echo"
    When the terminal sends "a" after 100ms
    Then napms(200) returns OK after 200ms
    # resetty restores the terminal alone: the library is still in nocbreak, and collects a line.
    When the terminal sends "\r" after 200ms
    Then getch() returns 97 after 200ms
    When the program calls endwin()
    Then the terminal's modes include "icanon -echo"

  @edition-2 @quirk @id-odds @signed-char
  Scenario: Saving the modes of a terminal that has hung up leaves no erase or kill character
    When the terminal hangs up
    Then def_shell_mode() returns ERR
    And erasechar() returns ERR
    And killchar() returns ERR

  @edition-2 @quirk @id-life
  Scenario: reset_prog_mode goes back to the modes of def_prog_mode
    Given the program calls cbreak(); reset_shell_mode(); def_prog_mode(); reset_prog_mode()
    Then the terminal's modes include "icanon echo"
