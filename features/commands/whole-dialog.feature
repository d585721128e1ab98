@command @quirk @edition-4 @needs-dialog
Feature: dialog

  Background:
    Given the command "dialog --inputbox Name 10 40 2>answer" is running

  Scenario: Typing
    When the terminal sends "café"
    Then the screen shows "café"
    When the terminal sends "\r"
    Then the command has exited with 0
    And the file "answer" holds "café"

  Scenario: Arrows
    When the terminal sends "ac{kcub1}b"
    Then the screen shows "abc"
    When the terminal sends "\r"
    Then the command has exited with 0

  Scenario: Escape
    Then the screen shows "Name"
    When the terminal sends "\e"
    And 2s pass
    Then the command has exited with 255

  @edition-5
  Scenario: Click
    Then the screen shows "Name"
    When the user clicks at 14, 41
    Then the command has exited with 1

  Scenario: Resize
    Then the screen shows "Name"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "Name"
    When the terminal sends "\r"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "Name"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "Name"
    When the terminal sends "\r"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "Name"

  @edition-5
  Scenario: Editing keys
    When the user presses "a b c d left left backspace delete right e home f end g"
    Then the screen shows "fadeg"
    When the user presses "tab tab shift+tab enter"
    Then the command has exited with 0
    And the file "answer" holds "fadeg"
