Feature: Pads, and windows that are staged or resized

  @documented @edition-3
  Scenario: A shown pad puts the screen's cursor where its own is
    Given the program calls cbreak(); noecho(); p = newpad(50, 100); wmove(p, 12, 3); prefresh(p, 10, 0, 2, 5, 20, 60)
    When the terminal sends "a"
    Then wgetch(p) returns 'a'
    And the screen's cursor is at 4, 8

  @quirk @edition-3
  Scenario: A read does not show a window that was only staged
    Given the program calls cbreak(); noecho(); refresh(); w = newwin(3, 20, 2, 0); waddstr(w, "ready"); wnoutrefresh(w)
    When the terminal sends "a"
    Then wgetch(w) returns 'a'
    And screen row 2 shows ""

  @quirk @edition-3
  Scenario: A line wraps at a window's new width
    Given the program calls cbreak(); w = newwin(3, 20, 2, 0); wresize(w, 3, 4)
    When the terminal sends "abcdef\r"
    Then wgetnstr(w, 6) returns OK with "abcdef"
    And screen row 2 shows "abcd"
    And screen row 3 shows "ef"

  @quirk @edition-3
  Scenario: Staged windows and pads are shown together by doupdate
    Given the program calls refresh(); p = newpad(5, 20); mvwaddstr(p, 1, 2, "pad"); pnoutrefresh(p, 1, 2, 3, 4, 5, 10)
    And the program calls mvaddstr(0, 1, "top"); wnoutrefresh(stdscr)
    Then screen row 3 shows ""
    When the program calls doupdate()
    Then screen row 0 shows " top"
    And screen row 3 shows "    pad"

  @quirk @edition-3
  Scenario: A view that reaches outside the screen is refused
    Given the program calls p = newpad(50, 100)
    Then prefresh(p, 0, 0, 0, 0, 24, 79) returns ERR
    And prefresh(stdscr, 0, 0, 0, 0, 5, 5) returns ERR

  @quirk @edition-3
  Scenario: A read shows a window again once it has been touched
    Given the program calls cbreak(); nodelay(stdscr, TRUE); addstr("under"); refresh(); w = newwin(1, 5, 0, 0); waddstr(w, "over"); wrefresh(w)
    And the program calls touchwin(stdscr); getch()
    Then screen row 0 shows "under"

  @quirk @edition-3
  Scenario: A row is cleared from the cursor on, and a window whole
    Given the program calls addstr("abcd"); move(0, 2); clrtoeol()
    Then row 0 shows "ab"
    When the program calls w = newwin(2, 5, 3, 0); waddstr(w, "xyz"); wmove(w, 0, 1); wclrtoeol(w)
    Then row 0 of w shows "x"
    When the program calls wclear(w)
    Then row 0 of w shows ""

  @quirk @edition-3
  Scenario: Under leaveok a read leaves the screen's cursor where it is
    Given the program calls cbreak(); nodelay(stdscr, TRUE); refresh(); leaveok(stdscr, TRUE); move(5, 5); getch()
    Then the screen's cursor is at 0, 0

  @quirk @edition-3
  Scenario: A resize that cuts behind the first half of a wide character blanks it
    Given the program calls addstr("ab日"); move(0, 3); addstr("x"); wresize(stdscr, 24, 3)
    Then row 0 shows "ab"

  @quirk @edition-3 @since-20211106
  Scenario: A string reader refreshes a pad that has been shown
    Given the program calls p = newpad(3, 10); prefresh(p, 0, 0, 2, 0, 2, 9)
    When the terminal is resized to 24 rows and 5 columns
    Then wgetstr(p) returns KEY_RESIZE with "" after 0ms

  @quirk @edition-3
  Scenario: A subwindow's refresh shows what has changed in its parent
    Given the program calls t = subwin(stdscr, 1, 3, 2, 4)
    When the terminal sends "xa"
    Then wgetch(t) returns 'x'
    When the program calls erase()
    Then wgetch(t) returns 'a'
    And screen row 2 shows "     a"
