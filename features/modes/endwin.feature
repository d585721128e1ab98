Feature: Leaving curses and coming back

  @edition-2 @quirk @id-odds
  Scenario: On a tiny screen a mode switch is written in two parts
    Given the terminal is "xterm-256color" with 1 rows and 1 columns
    And the program calls meta(stdscr, TRUE)
    Then mvwgetstr(stdscr, 0, 9) returns ERR
    And beep() returns OK

  @standard @edition-2 @id-standard
  Scenario: isendwin is true from endwin to the next refresh
    Given the program calls cbreak(); noecho()
    And the program calls refresh()
    Then isendwin() returns FALSE
    And endwin() returns OK
    And isendwin() returns TRUE
    When the program calls refresh()
    Then isendwin() returns FALSE

  Rule: From a common start

    Background:
      Given the terminal has stty "erase ^H iutf8"
      And the program calls raw(); noecho(); keypad(stdscr, TRUE); addstr("hello"); refresh()

    @documented
    Scenario: endwin gives the terminal back as it was
      Then isendwin() returns FALSE
      And endwin() returns OK
      And the terminal's modes include "icanon echo isig ixon icrnl onlcr erase ^H iutf8"
      And the terminal's keypad mode is off
      And isendwin() returns TRUE
      And screen row 0 shows ""

    @documented
    Scenario: A refresh brings back the modes and the screen
      When the program calls endwin(); refresh()
      Then the terminal's modes include "-icanon -echo -isig"
      And isendwin() returns FALSE
      And screen row 0 shows "hello"
      When the terminal sends "{kcuu1}"
      Then getch() returns KEY_UP after 0ms
      And the terminal's keypad mode is on

    @quirk
    Scenario: A read with nothing to refresh stays in the shell's modes
      When the program calls endwin()
      And the terminal sends "a"
      And the terminal sends "\r" after 100ms
      Then getch() returns 'a' after 100ms
      And isendwin() returns TRUE

    @quirk
    Scenario: A read of a changed window resumes curses
      When the program calls endwin(); move(1, 0)
      And the terminal sends "a" after 100ms
      Then getch() returns 'a' after 100ms
      And isendwin() returns FALSE

    @quirk
    Scenario: A resize while away is reported twice
      When the program calls endwin()
      And the terminal is resized to 10 rows and 40 columns
      And the program calls refresh(); nodelay(stdscr, TRUE)
      Then getch() returns KEY_RESIZE
      And getch() returns KEY_RESIZE
      And getch() returns ERR

    @quirk
    Scenario: A line read after endwin leaves the shell's modes in force
      When the program calls endwin()
      And the terminal sends "x\n\x04"
      Then getstr() returns OK with "x"
      And getch() returns ERR after 0ms
