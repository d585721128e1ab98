Feature: vifm
  The input calls of vifm from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program calls noecho(); nonl(); raw(); w1 = newwin(1, 1, 0, 0); keypad(w1, TRUE); set_escdelay(5)
    And the program calls wtimeout(w1, 15)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal sends "j"
    Then wget_wch(w1) returns OK with 'j'
    And wget_wch(w1) returns ERR
    When the terminal sends "k"
    Then wget_wch(w1) returns OK with 'k'
    And wget_wch(w1) returns ERR
    When the terminal sends "é"
    Then wget_wch(w1) returns OK with 233
    And wget_wch(w1) returns ERR
    When the terminal sends "\x7f"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_BACKSPACE
    And wget_wch(w1) returns ERR
    When the terminal sends "\t"
    Then wget_wch(w1) returns OK with 9
    And wget_wch(w1) returns ERR
    When the terminal sends "\r"
    Then wget_wch(w1) returns OK with 13
    And wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program calls noecho(); nonl(); raw(); w1 = newwin(1, 1, 0, 0); keypad(w1, TRUE); set_escdelay(5)
    And the program calls wtimeout(w1, 15)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal sends "{kcud1}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_DOWN
    And wget_wch(w1) returns ERR
    When the terminal sends "{kcuu1}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_UP
    And wget_wch(w1) returns ERR
    When the terminal sends "{knp}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_NPAGE
    And wget_wch(w1) returns ERR
    When the terminal sends "{kpp}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_PPAGE
    And wget_wch(w1) returns ERR
    When the terminal sends "{kend}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_END
    And wget_wch(w1) returns ERR
    When the terminal sends "{khome}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_HOME
    And wget_wch(w1) returns ERR
    When the terminal sends "{kcuf1}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_RIGHT
    And wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR

  @program @quirk @edition-3
  Scenario: Modified keys
    Given the program calls noecho(); nonl(); raw(); w1 = newwin(1, 1, 0, 0); wtimeout(w1, 0)
    And the program calls w2 = newwin(1, 1, 0, 0); keypad(w2, TRUE); set_escdelay(5); keyok(565, FALSE)
    And the program calls wtimeout(w2, 15)
    Then wget_wch(w2) returns ERR
    When the program calls wtimeout(w2, 10)
    Then wget_wch(w2) returns ERR
    When the program calls wtimeout(w2, 15)
    And the terminal sends "{kind}"
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_SF
    And wget_wch(w2) returns ERR
    When the terminal sends "{kRIT5}"
    Then wget_wch(w2) returns OK with 27
    When the program calls wtimeout(w2, 1)
    Then wget_wch(w2) returns OK with '['
    And wget_wch(w2) returns OK with '1'
    When the program calls wtimeout(w2, 15)
    Then wget_wch(w2) returns OK with ';'
    And wget_wch(w2) returns OK with '5'
    And wget_wch(w2) returns OK with 'C'
    When the program calls noraw(); raw()
    Then wget_wch(w1) returns ERR
    And wget_wch(w2) returns ERR
    When the terminal sends "{kcud1}"
    Then wget_wch(w2) returns KEY_CODE_YES with KEY_DOWN
    And wget_wch(w2) returns ERR
    When the program calls wtimeout(w2, 10)
    Then wget_wch(w2) returns ERR

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program calls noecho(); nonl(); raw(); w1 = newwin(1, 1, 0, 0); keypad(w1, TRUE); set_escdelay(5)
    And the program calls wtimeout(w1, 15)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal sends "\e/"
    Then wget_wch(w1) returns OK with 27
    When the program calls wtimeout(w1, 1)
    Then wget_wch(w1) returns OK with '/'
    When the program calls wtimeout(w1, 15)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal sends "\e"
    Then wget_wch(w1) returns OK with 27
    When the program calls wtimeout(w1, 1)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal sends "{kcud1}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_DOWN
    And wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR

  @program @quirk @edition-3
  Scenario: Resize
    Given the program has its own SIGWINCH handler
    And the program calls noecho(); nonl(); raw(); w1 = newwin(1, 1, 0, 0); keypad(w1, TRUE); set_escdelay(5)
    And the program calls wtimeout(w1, 15)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal is resized to 30 rows and 100 columns after 5ms
    Then wget_wch(w1) returns ERR
    When the program calls resizeterm(30, 100); doupdate()
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_RESIZE
    And wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal sends "{kcud1}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_DOWN
    And wget_wch(w1) returns ERR
    When the terminal is resized to 20 rows and 70 columns after 5ms
    Then wget_wch(w1) returns ERR
    When the program calls resizeterm(20, 70); doupdate()
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_RESIZE
    And wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 15)
    And the terminal sends "{kcuu1}"
    Then wget_wch(w1) returns KEY_CODE_YES with KEY_UP
    And wget_wch(w1) returns ERR
    When the program calls wtimeout(w1, 10)
    Then wget_wch(w1) returns ERR
