@command @quirk @edition-4 @needs-lynx
Feature: lynx

  Background:
    Given a file "a.html" holding "<a href=b.html>apple</a><p><a href=c.html>banana</a>"
    And a file "b.html" holding "pip"
    And a file "c.html" holding "peel"
    And the command "lynx -use_mouse -localhost a.html" is running

  Scenario: Typing
    Then the screen comes to show "apple"
    When the terminal sends "/ban"
    Then the screen shows "ban"
    When the terminal sends "\r"
    Then the screen comes to show "banana"
    When the terminal sends "Q"
    Then the command has exited with 0

  Scenario: Arrows
    Then the screen comes to show "apple"
    When the terminal sends "{kcud1}{kcuf1}"
    Then the screen comes to show "peel"
    When the terminal sends "{kcub1}"
    Then the screen comes to show "apple"
    When the terminal sends "Q"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen comes to show "apple"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "apple"
    When the terminal sends "Q"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen comes to show "apple"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "apple"
    When the terminal sends "Q"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "apple"
