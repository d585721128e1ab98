Feature: A pipe on standard input

  @quirk @edition-2 @id-wanted
  Scenario: With a pipe as standard input the keys come from the pipe, and then ERR at once
    Given standard input is a pipe holding "a\eOA"
    Then cbreak() returns OK
    And the program calls noecho(); keypad(stdscr, TRUE)
    When the terminal sends "z"
    Then getch() returns 97 after 0ms
    And getch() returns KEY_UP after 0ms
    And getch() returns ERR after 0ms
    And errno is not EINTR
    And getch() returns ERR after 0ms

  @quirk @edition-2 @id-wanted
  Scenario: newterm reads the terminal and leaves piped input alone
    Given standard input is a pipe holding "data\n"
    And the program opens its terminal with newterm
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(400)
    When the terminal sends "\eOB" after 200ms
    Then getch() returns KEY_DOWN after 200ms
    And getch() returns ERR after 400ms

  @edition-2 @quirk @id-life
  Scenario: A lone ESC at the end of a pipe waits for nothing
    Given standard input is a pipe holding "\e"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE); timeout(500)
    Then getch() returns 27 after 0ms
    And getch() returns ERR after 0ms
