@command @quirk @edition-4 @needs-tig @needs-git
Feature: tig

  Background:
    Given a file ".tigrc" holding "set mouse = yes\nset show-changes = no\n"
    And the command "git init -q -b main . && for n in apple banana; do git -c user.name=n -c user.email=e commit -q --allow-empty -m $n; done && exec tig" is running

  Scenario: Typing
    Then the screen comes to show "apple"
    When the terminal sends "/apple\r"
    Then the screen comes to show "2 of 2"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Arrows
    Then the screen comes to show "apple"
    When the terminal sends "{kcud1}"
    Then the screen comes to show "2 of 2"
    When the terminal sends "q"
    Then the command has exited with 0

  @edition-5
  Scenario: Click
    Then the screen comes to show "apple"
    When the user clicks at 1, 5
    Then the screen comes to show "2 of 2"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen comes to show "apple"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "apple"
    When the terminal sends "q"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen comes to show "apple"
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
