@command @quirk @edition-4 @needs-htop
Feature: htop

  Background:
    Given a file ".config/htop/htoprc" holding:
      """
      fields=0 1
      hide_userland_threads=1
      left_meters=Blank
      left_meter_modes=2
      right_meters=Blank
      right_meter_modes=2
      """
    And the screen from 1, 0 to 22, 99 may vary
    And the command "htop --readonly --pid 1" is running

  Scenario: Typing
    Then the screen shows "Help"
    When the terminal sends "/zz"
    Then the screen shows "zz"
    When the terminal sends "\r"
    Then the screen shows "Help"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Arrows
    When the terminal sends "{kf2}"
    Then the screen shows "Done"
    When the terminal sends "{kcud1}{kf10}"
    Then the screen shows "Help"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Escape
    When the terminal sends "/"
    Then the screen does not show "Help"
    When the terminal sends "\e"
    Then the screen comes to show "Help"
    When the terminal sends "q"
    Then the command has exited with 0

  @edition-5
  Scenario: Click
    Then the screen shows "Help"
    When the user clicks at 23, 3
    Then the screen does not show "Quit"
    When the terminal sends "x"
    Then the screen shows "Quit"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen shows "Help"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "Help"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "Help"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "Help"
    When the terminal sends "q"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "Help"

  @edition-5
  Scenario: Function keys
    When the user presses "f1"
    Then the screen does not show "F10Quit"
    When the user presses "space f2"
    Then the screen shows "F10Done"
    When the user presses "f10 f3"
    Then the screen shows "Search:"
    When the user presses "enter f4"
    Then the screen shows "Filter:"
    When the user presses "enter f5"
    Then the screen shows "F5List"
    When the user presses "f6"
    Then the screen shows "Cancel"
    When the user presses "enter f10"
    Then the command has exited with 0
