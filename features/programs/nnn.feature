Feature: nnn
  The input calls of nnn from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program calls cbreak(); noecho(); nonl(); keypad(stdscr, TRUE); timeout(1000); set_escdelay(25)
    Then get_wch() returns ERR
    When the terminal sends "j"
    Then get_wch() returns OK with 'j'
    When the terminal sends "k" after 200ms
    Then get_wch() returns OK with 'k'
    When the terminal sends "é" after 200ms
    Then get_wch() returns OK with 233
    When the terminal sends "\x7f" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_BACKSPACE
    When the terminal sends "\t" after 200ms
    Then get_wch() returns OK with 9
    When the terminal sends "\r" after 200ms
    Then get_wch() returns OK with 13
    And get_wch() returns ERR

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program calls cbreak(); noecho(); nonl(); keypad(stdscr, TRUE); timeout(1000); set_escdelay(25)
    Then get_wch() returns ERR
    When the terminal sends "{kcud1}"
    Then get_wch() returns KEY_CODE_YES with KEY_DOWN
    When the terminal sends "{kcuu1}" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_UP
    When the terminal sends "{knp}" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_NPAGE
    When the terminal sends "{kpp}" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_PPAGE
    When the terminal sends "{kend}" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_END
    When the terminal sends "{khome}" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_HOME
    When the terminal sends "{kcuf1}" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_RIGHT
    And get_wch() returns ERR

  @program @quirk @edition-3
  Scenario: Modified keys
    Given the program calls cbreak(); noecho(); nonl(); keypad(stdscr, TRUE); timeout(1000); set_escdelay(25)
    Then get_wch() returns ERR
    When the terminal sends "{kind}"
    Then get_wch() returns KEY_CODE_YES with KEY_SF
    When the terminal sends "{kRIT5}" after 200ms
    Then get_wch() returns KEY_CODE_YES with {kRIT5}
    When the terminal sends "{kcud1}" after 200ms
    Then get_wch() returns KEY_CODE_YES with KEY_DOWN
    And get_wch() returns ERR

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program calls cbreak(); noecho(); nonl(); keypad(stdscr, TRUE); timeout(1000); set_escdelay(25)
    Then get_wch() returns ERR
    When the terminal sends "\e/"
    Then get_wch() returns OK with 27
    When the program calls timeout(0)
    Then get_wch() returns OK with '/'
    When the program calls unget_wch('/'); timeout(-1)
    Then get_wch() returns OK with '/'
    When the program calls timeout(1000)
    Then get_wch() returns ERR
    When the terminal sends "\e"
    Then get_wch() returns OK with 27
    When the program calls timeout(0)
    Then get_wch() returns ERR
    When the program calls timeout(1000)
    Then get_wch() returns ERR
    When the terminal sends "{kcud1}"
    Then get_wch() returns KEY_CODE_YES with KEY_DOWN
    And get_wch() returns ERR

  @program @quirk @edition-3 @before-20250913 @undefined-since-20260404
  Scenario: Mouse
    Given the program calls cbreak(); noecho(); nonl(); keypad(stdscr, TRUE)
    And the program calls mousemask(BUTTON1_PRESSED|BUTTON2_PRESSED|BUTTON3_PRESSED|BUTTON4_PRESSED|BUTTON5_PRESSED)
    And the program calls mouseinterval(0); timeout(1000); set_escdelay(25)
    Then get_wch() returns ERR
    When the terminal sends "\e[<0;10;6M"
    Then get_wch() returns KEY_CODE_YES with KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 5, 9
    When the terminal sends "\e[<0;10;6m" after 60ms
    And the terminal sends "\e[<64;10;6M" after 940ms
    Then get_wch() returns KEY_CODE_YES with KEY_MOUSE
    And getmouse() returns OK with BUTTON4_PRESSED at 5, 9
    And get_wch() returns ERR

  @program @quirk @edition-3
  Scenario: Resize
    Given the program calls cbreak(); noecho(); nonl(); keypad(stdscr, TRUE); timeout(1000); set_escdelay(25)
    Then get_wch() returns ERR
    When the terminal is resized to 30 rows and 100 columns after 500ms
    Then get_wch() returns KEY_CODE_YES with KEY_RESIZE
    When the program calls endwin(); doupdate()
    Then get_wch() returns ERR
    When the terminal sends "{kcud1}"
    Then get_wch() returns KEY_CODE_YES with KEY_DOWN
    When the terminal is resized to 20 rows and 70 columns after 500ms
    Then get_wch() returns KEY_CODE_YES with KEY_RESIZE
    When the program calls endwin(); doupdate()
    Then get_wch() returns ERR
    When the terminal sends "{kcuu1}"
    Then get_wch() returns KEY_CODE_YES with KEY_UP
    And get_wch() returns ERR
