@command @quirk @edition-4 @needs-nnn
Feature: nnn

  Background:
    Given a file "box/apple" holding "one\n"
    And a file "box/banana" holding "two\n"
    And a file "box/cherry/stone" holding "three\n"
    And the command "nnn -R box" is running

  Scenario: Typing
    When the terminal sends "/ban"
    Then the screen does not show "apple"
    When the terminal sends "\e"
    And 1s passes
    And the terminal sends "q"
    Then the command has exited with 0

  Scenario: Arrows
    When the terminal sends "{kcuf1}"
    Then the screen shows "stone"
    When the terminal sends "{kcub1}{kcud1}"
    Then the screen shows "apple"
    When the terminal sends "q"
    Then the command has exited with 0

  @edition-5
  Scenario: Click
    Then the screen shows "banana"
    When the user clicks at 4, 4
    Then the screen shows "3/3"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen shows "apple"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "apple"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "apple"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "apple"
    When the terminal sends "q"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "apple"
