@command @quirk @edition-4 @needs-less
Feature: less

  Background:
    Given the command "seq 200 >numbers; less --mouse numbers" is running

  Scenario: Typing
    When the terminal sends "/150\r"
    Then the screen shows "150"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Arrows
    When the terminal sends "{kcud1}{kcud1}{knp}{kcuu1}"
    Then the screen shows "40"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Escape
    When the terminal sends "G"
    Then the screen shows "200"
    When the terminal sends "\ev"
    Then the screen shows "160"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Mouse
    When the terminal sends "\e[<65;5;5M\e[<65;5;5M"
    Then the screen shows "25"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen shows "20"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "20"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "20"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "20"
    When the terminal sends "q"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "20"
