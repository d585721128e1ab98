@command @quirk @edition-5 @needs-dialog
Feature: dialog

  Scenario: Menu keys
    Given the command "dialog --menu Pick 12 30 5 $(seq -f 'item%g .' 30) 2>answer" is running
    When the user presses "end"
    Then the screen shows "item30"
    When the user presses "pageup pageup"
    Then the screen does not show "item30"
    When the user presses "home pagedown"
    Then the screen shows "item6"
    When the user presses "down down down up enter"
    Then the command has exited with 0
    And the file "answer" holds "item8"
