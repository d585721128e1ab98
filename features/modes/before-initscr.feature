Feature: What a program chooses before initscr

  @documented @edition-3
  Scenario: A filter reads a line on a screen of one row
    Given before initscr the program calls filter()
    And the program calls cbreak()
    When the terminal sends "hi\r"
    Then getmaxy(stdscr) returns 1
    And getnstr(20) returns OK with "hi"

  @documented @edition-3
  Scenario: Without use_env the size is the description's
    Given the terminal is "xterm-256color" with 30 rows and 100 columns
    And before initscr the program calls use_env(FALSE)
    Then getmaxy(stdscr) returns 24
    And getmaxx(stdscr) returns 80

  @documented @edition-3
  Scenario: nofilter undoes filter
    Given before initscr the program calls filter(); nofilter()
    Then getmaxy(stdscr) returns 24

  @documented @edition-3
  Scenario: With use_tioctl the terminal's size wins over LINES
    Given the environment has LINES="10"
    And before initscr the program calls use_tioctl(TRUE)
    Then getmaxy(stdscr) returns 24

  @documented @edition-3
  Scenario: Without extended names a key with a modifier is bytes
    Given before initscr the program calls use_extended_names(FALSE)
    And the program calls cbreak(); keypad(stdscr, TRUE)
    When the terminal sends "{kUP5}"
    Then getch() returns 27

  @quirk @edition-3
  Scenario: Where the terminal is not measured, a resize within a character leaves EINTR
    Given before initscr the program calls use_env(FALSE)
    When the terminal sends "\xc3"
    And the terminal is resized to 20 rows and 80 columns after 40ms
    Then get_wch() returns ERR after 40ms
    And errno is EINTR

  @quirk @edition-3
  Scenario: Without use_env a resize within a character leaves errno at EINTR
    Given before initscr the program calls use_env(FALSE)
    And before initscr the program calls use_tioctl(TRUE)
    When the terminal sends "\xe2"
    And the terminal is resized to 24 rows and 10 columns after 40ms
    Then get_wch() returns ERR after 40ms
    And errno is EINTR
