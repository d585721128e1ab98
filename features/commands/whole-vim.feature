@command @quirk @edition-4 @needs-vim
Feature: vim

  Background:
    Given a file "fruit" holding "apple\nbanana\ncherry\n"
    And the command "vim -u NONE -N -n -i NONE -c 'set mouse=a ttymouse=sgr' fruit" is running

  Scenario: Typing
    When the terminal sends "ddpoé\e"
    Then the screen shows "é"
    When the terminal sends ":wq\r"
    Then the command has exited with 0
    And the file "fruit" holds "banana\napple\né\ncherry\n"

  Scenario: Arrows
    When the terminal sends "{kcud1}{kcuf1}x"
    Then the screen shows "bnana"
    When the terminal sends ":q!\r"
    Then the command has exited with 0

  Scenario: Escape
    When the terminal sends "ix\e"
    And 1s passes
    And the terminal sends "u"
    Then the screen does not show "xapple"
    When the terminal sends ":q!\r"
    Then the command has exited with 0

  @edition-5
  Scenario: Click
    When the user clicks at 2, 1
    And the terminal sends "x"
    Then the screen shows "cerry"
    When the terminal sends ":q!\r"
    Then the command has exited with 0

  Scenario: Resize
    Then the screen shows "banana"
    When the terminal is resized to 30 rows and 100 columns
    Then the screen shows "banana"
    When the terminal sends ":q!\r"
    Then the command has exited with 0

  Scenario: Ctrl-Z
    Given the program runs as a job of a shell
    Then the screen shows "banana"
    When the terminal sends "\x1a"
    Then the command has not exited
    When the job is resumed
    Then the screen shows "banana"
    When the terminal sends ":q!\r"
    Then the command has exited with 0

  @edition-5
  Scenario: Finding the terminal
    Given the terminal's description is not supplied
    Then the screen comes to show "banana"

  @edition-5
  Scenario: Other keys
    When the user presses "insert ctrl+k f7 ctrl+k f8 ctrl+k f9 ctrl+k f11 ctrl+k f12"
    Then the screen shows "<F7><F8><F9><F11><F12>apple"
