Feature: What a read shows, and how long it waits in a window

  @edition-2 @quirk @id-life
  Scenario: clear, clearok and redrawwin draw the screen again
    Given the program calls addstr("one"); refresh(); clear(); addstr("two"); refresh()
    When the program calls clearok(stdscr, TRUE); refresh(); redrawwin(stdscr); refresh()
    Then screen row 0 shows "two"

  @edition-2 @quirk @id-life
  Scenario: curs_set gives the visibility before
    Then curs_set(0) returns 1
    And curs_set(2) returns 0
    And curs_set(3) returns ERR

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); refresh()

    @standard @edition-3
    Scenario: A window that has moved is refreshed before a read
      Given the program calls w = newwin(1, 5, 0, 0); waddstr(w, "hi"); wrefresh(w); mvwin(w, 3, 2); nodelay(w, TRUE)
      Then wgetch(w) returns ERR
      And screen row 3 shows "  hi"

    @standard @edition-3
    Scenario: A changed window is refreshed before a wide read
      Given the program calls addstr("prompt"); nodelay(stdscr, TRUE)
      Then get_wch() returns ERR
      And screen row 0 shows "prompt"

    @standard @edition-3
    Scenario: A pad is not refreshed before a read
      Given the program calls p = newpad(5, 20); waddstr(p, "pad")
      When the terminal sends "a"
      Then wgetch(p) returns 'a'
      And screen row 0 shows ""

    @standard @edition-3
    Scenario: With typeahead off, waiting input does not put off a refresh
      Then typeahead(-1) returns OK
      When the terminal sends "a"
      And the program calls addstr("text"); refresh()
      Then screen row 0 shows "text"

    @standard @edition-3
    Scenario: Each window has its own timeout
      Given the program calls w = newwin(5, 20, 0, 0); wtimeout(w, 100); timeout(300)
      Then wgetch(w) returns ERR after 100ms
      And getch() returns ERR after 300ms

  @quirk @edition-4
  Scenario: A read shows what wscrl has scrolled, and echoes where the cursor stayed
    Given the program calls cbreak(); echo(); w = newwin(3, 10, 0, 0); waddstr(w, "one\ntwo\nsix")
    Then wscrl(w, 1) returns ERR
    When the program calls scrollok(w, TRUE); wscrl(w, 2); wscrl(w, -1); wscrl(w, 0)
    And the terminal sends "a"
    Then wgetch(w) returns 'a'
    And screen row 0 shows ""
    And screen row 1 shows "six"
    And screen row 2 shows "\s\s\sa"
