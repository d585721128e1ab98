Feature: What an event loop sees of the input

  @quirk @edition-3
  Scenario: A byte that was read ahead is hidden from an event loop
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\ex"
    Then the terminal has input waiting
    And getch() returns 27
    And the terminal has no input waiting
    And getch() returns 'x'
