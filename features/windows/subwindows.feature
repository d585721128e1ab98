Feature: Subwindows

  @quirk @edition-2 @id-wanted
  Scenario: A subwindow inherits neither keypad nor timeout, and its echo shows in the parent
    Given the program calls cbreak(); echo(); w = newwin(10, 40, 2, 4); keypad(w, TRUE); wtimeout(w, 100)
    And the program calls s = derwin(w, 3, 20, 1, 2)
    Then is_keypad(w) returns TRUE
    And wgetdelay(w) returns 100
    And is_keypad(s) returns FALSE
    And wgetdelay(s) returns -1
    And is_nodelay(s) returns FALSE
    And is_notimeout(s) returns FALSE
    When the terminal sends "x" after 300ms
    Then wgetch(s) returns 120 after 300ms
    And row 0 of s shows "x"
    And row 1 of w shows "  x"
    And the cursor of w is at 0, 0
    And delwin(w) returns ERR
    And delwin(s) returns OK
    And delwin(w) returns OK

  @edition-2 @quirk @id-life
  Scenario: A subwindow must fit its parent
    Given the program calls w = newwin(5, 10, 2, 2)
    Then s = derwin(w, 5, 10, 1, 0) returns NULL
    And s = subwin(w, 1, 1, 0, 0) returns NULL
    And s = derwin(w, 0, 0, 1, 4) returns OK
    And getmaxy(s) returns 4
    And getmaxx(s) returns 6

  @edition-2 @quirk @id-life
  Scenario: A subwindow scrolls only its own part of the parent
    Given the program calls cbreak(); addstr("ab\ncd"); s = derwin(stdscr, 2, 1, 0, 1); scrollok(s, TRUE)
    When the terminal sends "x"
    Then mvwgetch(s, 1, 0) returns 'x'
    And row 0 shows "ax"
    And row 1 shows "c"

  @edition-2 @quirk @id-life
  Scenario: A subwindow is cut when its parent shrinks
    Given the program calls s = derwin(stdscr, 5, 10, 8, 35)
    When the terminal is resized to 10 rows and 40 columns
    And the program calls refresh()
    Then getmaxy(s) returns 2
    And getmaxx(s) returns 5
