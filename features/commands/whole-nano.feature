@command @quirk @edition-4 @needs-nano
Feature: nano

  Background:
    Given a file "fruit" holding "apple\nbanana\ncherry\n"
    And the command "nano --mouse fruit" is running

  Scenario: Typing
    When the terminal sends "café\r"
    Then the screen shows "café"
    When the terminal sends "\x0f\r\x18"
    Then the command has exited with 0
    And the file "fruit" holds "café\napple\nbanana\ncherry\n"

  Scenario: Arrows
    When the terminal sends "{kcud1}{kend}{kcub1}{kdch1}{khome}X"
    Then the screen shows "Xbanan"
    When the terminal sends "\x18n"
    Then the command has exited with 0

  Scenario: Escape
    When the terminal sends "\e/"
    Then the screen shows "cherry"
    When the terminal sends "end"
    Then the screen shows "end"
    When the terminal sends "\eu"
    Then the screen does not show "end"
    When the terminal sends "\x18"
    Then the command has exited with 0

  @edition-5
  Scenario: Click
    Then the screen shows "banana"
    When the user clicks at 2, 3
    Then the screen shows "banana"
    When the terminal sends "X"
    Then the screen shows "banXana"
    When the terminal sends "\x18n"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen shows "banana"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "banana"
    When the terminal sends "\x18"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "banana"
    When the terminal sends "\x14\x1a"
    Then the screen does not show "banana"
    When the job is resumed
    Then the screen shows "banana"
    When the terminal sends "\x18"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "banana"
