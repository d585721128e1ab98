@command @quirk @edition-4 @needs-hexedit
Feature: hexedit

  Background:
    Given a file "fruit" holding "apple\nbanana\ncherry\n"
    And the command "hexedit fruit" is running

  Scenario: Typing
    When the terminal sends "41"
    Then the screen shows "Apple"
    When the terminal sends "\x18y"
    Then the command has exited with 0
    And the file "fruit" holds "Apple\nbanana\ncherry\n"

  Scenario: Arrows
    When the terminal sends "{kcuf1}{kcuf1}50"
    Then the screen shows "aPple"
    When the terminal sends "\x18n"
    Then the command has exited with 0

  Scenario: Escape
    Then the screen shows "apple"
    When the terminal sends "\e>"
    Then the screen shows "apple"
    When the terminal sends "\x18"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen shows "apple"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "apple"
    When the terminal sends "\x18"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "apple"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "apple"
    When the terminal sends "\x18"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "apple"
