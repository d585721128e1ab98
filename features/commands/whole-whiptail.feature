@command @quirk @edition-4 @needs-whiptail
Feature: whiptail

  Background:
    Given the command "whiptail --inputbox Name 10 40 2>answer" is running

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

  Scenario: Resize
    Then the screen shows "Name"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "Name"
    When the terminal sends "\r"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "Name"
