@edition-4
Feature: The screen's size
  LINES and COLS follow the terminal, less the rows that ripoffline keeps.

  @standard
  Scenario: LINES and COLS are the terminal's size
    Given the terminal is "xterm-256color" with 30 rows and 100 columns
    Then LINES and COLS are 30, 100

  @documented
  Scenario: LINES and COLS follow a resize once it is reported
    Given the program calls cbreak(); noecho()
    When the terminal is resized to 30 rows and 70 columns after 50ms
    Then getch() returns KEY_RESIZE
    And LINES and COLS are 30, 70
    And resize_term(10, 90) returns OK
    And LINES and COLS are 10, 90
    And is_term_resized(10, 90) returns FALSE
    And is_term_resized(10, 91) returns TRUE
    And is_term_resized(10, 0) returns FALSE
    And resize_term(10, 90) returns OK
    And resize_term(10, 0) returns ERR

  @quirk
  Scenario: A size may be 1, and not 0
    Given the program calls cbreak(); nodelay(stdscr, TRUE)
    Then is_term_resized(0, 80) returns FALSE
    And is_term_resized(1, 80) returns TRUE
    And is_term_resized(24, 1) returns TRUE
    And resizeterm(0, 80) returns ERR
    And resizeterm(24, 0) returns ERR
    And resize_term(0, 80) returns ERR
    And getch() returns ERR
    And resize_term(1, 1) returns OK
    And LINES and COLS are 1, 1
    And resizeterm(1, 80) returns OK
    And resizeterm(24, 1) returns OK
    And resizeterm(24, 80) returns OK

  @standard
  Scenario: ripoffline takes a row from the top, or from the bottom
    Given before initscr the program calls ripoffline(1); ripoffline(-1)
    And the program calls cbreak(); echo()
    When the terminal sends "a"
    Then getch() returns 'a'
    And LINES and COLS are 22, 80
    And getmaxy(stdscr) returns 22
    And screen row 1 shows "a"

  @documented
  Scenario: A mouse position counts the rows that were taken
    Given before initscr the program calls ripoffline(1)
    Then wmouse_trafo(stdscr, 3, 4, FALSE) returns TRUE with 2, 4
    And wmouse_trafo(stdscr, 2, 4, TRUE) returns TRUE with 3, 4
    And wenclose(stdscr, 0, 4) returns FALSE

  @documented
  Scenario: The rows that were taken stay out of stdscr through a resize
    Given before initscr the program calls ripoffline(1); ripoffline(-1); ripoffline(-1)
    And the program calls cbreak(); noecho(); w = newwin(0, 0, 0, 0)
    When the terminal is resized to 30 rows and 100 columns after 50ms
    Then getch() returns KEY_RESIZE
    And LINES and COLS are 27, 100
    And getmaxy(w) returns 27
    When the terminal is resized to 10 rows and 100 columns after 50ms
    Then getch() returns KEY_RESIZE
    And getmaxy(stdscr) returns 7

  @quirk
  Scenario: A window below the screen moves with its bottom
    Given the program calls w = newwin(1, 5, 24, 0); resize_term(30, 80)
    Then wenclose(w, 30, 0) returns TRUE
    When the program calls resize_term(20, 80)
    Then wenclose(w, 20, 0) returns TRUE

  @quirk
  Scenario: A resize fails where a subwindow would outgrow its parent
    Given the program calls s = derwin(stdscr, 24, 10, 0, 0); w = newwin(24, 40, 0, 0); wresize(w, 25, 40); t = derwin(w, 24, 10, 1, 0)
    Then resize_term(30, 80) returns ERR
    And resizeterm(30, 100) returns ERR
    And LINES and COLS are 24, 80

  @quirk
  Scenario: Even ripoffline(0) takes a row, and filter and use_env come too late behind it
    Given the terminal is "xterm-256color" with 30 rows and 100 columns
    And before initscr the program calls ripoffline(0); filter(); use_env(FALSE)
    Then LINES and COLS are 29, 100

  @quirk
  Scenario: A pad's view is checked before the rows that were taken are counted
    Given the terminal is "xterm-256color" with 3 rows and 10 columns
    And before initscr the program calls ripoffline(1)
    And the program calls p = newpad(3, 10)
    Then prefresh(p, 0, 0, 0, 0, 2, 9) returns OK

  @quirk
  Scenario: Subwindows of subwindows follow a resize both ways
    Given the program calls s = derwin(stdscr, 0, 0, 0, 0); t = derwin(s, 0, 0, 0, 0)
    Then resize_term(30, 100) returns OK
    And getmaxy(t) returns 30
    And resize_term(10, 40) returns OK
    And getmaxy(t) returns 10
    And getmaxx(s) returns 40

  @quirk
  Scenario: A line that was taken from the bottom follows a resize, and is drawn there
    Given before initscr the program calls ripoffline(-1); ripoffline(1); ripoffline(-1)
    And the program calls cbreak(); noecho(); refresh()
    Then screen row 0 shows "-"
    And screen row 22 shows "-"
    And screen row 23 shows "-"
    When the terminal is resized to 30 rows and 100 columns after 50ms
    Then getch() returns KEY_RESIZE
    When the program calls refresh()
    Then screen row 28 shows "-"
    And screen row 29 shows "-"

  @quirk
  Scenario: The rows that were taken count in whether a window is below the screen
    Given before initscr the program calls ripoffline(1); ripoffline(-1)
    And the program calls w = newwin(1, 5, 22, 0); s = newwin(1, 5, 23, 0); resize_term(30, 100)
    Then wenclose(w, 23, 0) returns TRUE
    And wenclose(s, 30, 0) returns TRUE

  @quirk
  Scenario: A window is cut to a smaller screen, and one as wide as the screen grows while the screen loses rows
    Given the program calls w = newwin(15, 60, 0, 0); s = newwin(5, 80, 0, 0); resize_term(20, 100)
    Then getmaxx(s) returns 100
    And getmaxy(w) returns 15
    When the program calls resize_term(10, 40)
    Then getmaxy(w) returns 10
    And getmaxx(w) returns 40

  @quirk
  Scenario: A resize leaves a narrow window and a pad as they are
    Given the program calls w = newwin(5, 60, 0, 0); p = newpad(24, 80); resize_term(30, 100); resize_term(20, 70)
    Then getmaxx(w) returns 60
    And getmaxy(p) returns 24
    And getmaxx(p) returns 80
