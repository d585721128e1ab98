@command @quirk @edition-4 @needs-ncdu
Feature: ncdu

  Background:
    Given a file "box/apple" holding "one\n"
    And a file "box/banana" holding "two\n"
    And a file "box/cherry/stone" holding "three\n"
    And the command "ncdu -0 --confirm-quit box" is running

  Scenario: Typing
    Then the screen shows "apple"
    When the terminal sends "n"
    Then the screen shows "banana"
    When the terminal sends "qy"
    Then the command has exited with 0

  Scenario: Arrows
    When the terminal sends "{kcuf1}"
    Then the screen shows "stone"
    When the terminal sends "{kcub1}{kcud1}"
    Then the screen shows "apple"
    When the terminal sends "qy"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen shows "apple"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "apple"
    When the terminal sends "qy"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "apple"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "apple"
    When the terminal sends "qy"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "apple"
