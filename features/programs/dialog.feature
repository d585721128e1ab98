Feature: dialog
  The input calls of dialog from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program calls flushinp(); keypad(stdscr, TRUE); cbreak(); noecho(); w1 = newwin(10, 40, 6, 19)
    And the program calls keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 9, 22); keypad(w2, TRUE)
    When the terminal sends "j" after 1500ms
    Then wget_wch(w2) returns OK with 'j'
    When the terminal sends "k" after 200ms
    Then wget_wch(w2) returns OK with 'k'
    When the terminal sends "é" after 200ms
    Then wget_wch(w2) returns OK with 233
    When the terminal sends "\x7f" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_BACKSPACE
    When the terminal sends "\t" after 200ms
    Then wget_wch(w2) returns OK with 9
    When the program calls wtimeout(w1, -1)
    And the terminal sends "\r" after 200ms
    Then wget_wch(w1) returns OK with 10

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program calls flushinp(); keypad(stdscr, TRUE); cbreak(); noecho(); w1 = newwin(10, 40, 6, 19)
    And the program calls keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 9, 22); keypad(w2, TRUE)
    When the terminal sends "{kcud1}" after 1500ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_DOWN
    When the program calls wtimeout(w1, -1)
    And the terminal sends "{kcuu1}" after 200ms
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_UP
    When the terminal sends "{knp}" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_NPAGE
    When the terminal sends "{kpp}" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_PPAGE
    When the terminal sends "{kend}" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_END
    When the terminal sends "{khome}" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_HOME
    When the terminal sends "{kcuf1}" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_RIGHT

  @program @quirk @edition-3
  Scenario: Modified keys
    Given the program calls flushinp(); keypad(stdscr, TRUE); cbreak(); noecho(); w1 = newwin(10, 40, 6, 19)
    And the program calls keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 9, 22); keypad(w2, TRUE)
    When the terminal sends "{kind}" after 1500ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_SF
    When the terminal sends "{kRIT5}" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with {kRIT5}
    When the terminal sends "{kcud1}" after 200ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_DOWN

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program calls flushinp(); keypad(stdscr, TRUE); cbreak(); noecho(); w1 = newwin(10, 40, 6, 19)
    And the program calls keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 9, 22); keypad(w2, TRUE)
    When the terminal sends "\e/" after 1500ms
    Then wget_wch(w2) returns OK with 27

  @program @quirk @edition-3
  Scenario: Mouse
    Given the program calls flushinp(); keypad(stdscr, TRUE); cbreak(); noecho(); mousemask(BUTTON1_PRESSED)
    And the program calls w1 = newwin(10, 40, 6, 19); keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 9, 22)
    And the program calls keypad(w2, TRUE)
    When the terminal sends "\e[<0;10;6M" after 1500ms
    And the terminal sends "\e[<0;10;6m" after 60ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 5, 9
    When the terminal sends "\e[<64;10;6M" after 774ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_MOUSE
    And getmouse() returns ERR

  @program @quirk @edition-3
  Scenario: Resize
    Given the program calls flushinp(); keypad(stdscr, TRUE); cbreak(); noecho(); w1 = newwin(10, 40, 6, 19)
    And the program calls keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 9, 22); keypad(w2, TRUE)
    When the terminal is resized to 30 rows and 100 columns after 1500ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_RESIZE
    When the program calls wtimeout(w1, 50)
    Then wgetch(w1) returns ERR
    When the program calls wtimeout(w1, -1); delwin(w2); delwin(w1); w1 = newwin(10, 40, 9, 29)
    And the program calls keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 12, 32); keypad(w2, TRUE)
    And the terminal sends "{kcud1}" after 500ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_DOWN
    When the program calls wtimeout(w1, -1)
    And the terminal is resized to 20 rows and 70 columns after 500ms
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_RESIZE
    When the program calls wtimeout(w1, 50)
    Then wgetch(w1) returns ERR
    When the program calls wtimeout(w1, -1); delwin(w2); delwin(w1); w1 = newwin(10, 40, 4, 14)
    And the program calls keypad(w1, TRUE); w2 = subwin(w1, 1, 34, 7, 17); keypad(w2, TRUE)
    And the terminal sends "{kcuu1}" after 500ms
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_UP
