Feature: htop
  The input calls of htop from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program calls noecho(); halfdelay(15); nonl(); intrflush(stdscr, FALSE); keypad(stdscr, TRUE)
    And the program calls set_escdelay(25)
    When the terminal sends "j" after 1425ms
    Then getch() returns 'j'
    When the terminal sends "k" after 200ms
    Then getch() returns 'k'
    When the terminal sends "é" after 200ms
    Then getch() returns 195
    And getch() returns 169
    When the terminal sends "\x7f" after 200ms
    Then getch() returns KEY_BACKSPACE
    When the terminal sends "\t" after 200ms
    Then getch() returns 9
    When the terminal sends "\r" after 200ms
    Then getch() returns 13
    And getch() returns ERR

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program calls noecho(); halfdelay(15); nonl(); intrflush(stdscr, FALSE); keypad(stdscr, TRUE)
    And the program calls set_escdelay(25)
    When the terminal sends "{kcud1}" after 1425ms
    Then getch() returns KEY_DOWN
    When the terminal sends "{kcuu1}" after 200ms
    Then getch() returns KEY_UP
    When the terminal sends "{knp}" after 200ms
    Then getch() returns KEY_NPAGE
    When the terminal sends "{kpp}" after 200ms
    Then getch() returns KEY_PPAGE
    When the terminal sends "{kend}" after 200ms
    Then getch() returns KEY_END
    When the terminal sends "{khome}" after 200ms
    Then getch() returns KEY_HOME
    When the terminal sends "{kcuf1}" after 200ms
    Then getch() returns KEY_RIGHT
    And getch() returns ERR

  @program @quirk @edition-3
  Scenario: Modified keys
    Given the program calls noecho(); halfdelay(15); nonl(); intrflush(stdscr, FALSE); keypad(stdscr, TRUE)
    And the program calls set_escdelay(25)
    When the terminal sends "{kind}" after 1425ms
    Then getch() returns KEY_SF
    When the terminal sends "{kRIT5}" after 200ms
    Then getch() returns {kRIT5}
    When the terminal sends "{kcud1}" after 200ms
    Then getch() returns KEY_DOWN
    And getch() returns ERR

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program calls noecho(); halfdelay(15); nonl(); intrflush(stdscr, FALSE); keypad(stdscr, TRUE)
    And the program calls set_escdelay(25)
    When the terminal sends "\e/" after 1425ms
    Then getch() returns 27
    And getch() returns '/'
    And getch() returns ERR
    When the terminal sends "\e"
    Then getch() returns 27
    And getch() returns ERR
    When the terminal sends "{kcud1}"
    Then getch() returns KEY_DOWN
    And getch() returns ERR

  @program @quirk @edition-3 @before-20250913 @undefined-since-20260404
  Scenario: Mouse
    Given the program calls noecho(); halfdelay(15); nonl(); intrflush(stdscr, FALSE); keypad(stdscr, TRUE)
    And the program calls mouseinterval(0); mousemask(BUTTON1_RELEASED|BUTTON4_PRESSED|BUTTON5_PRESSED)
    And the program calls set_escdelay(25)
    When the terminal sends "\e[<0;10;6M" after 1425ms
    And the terminal sends "\e[<0;10;6m" after 60ms
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_RELEASED at 5, 9
    When the terminal sends "\e[<64;10;6M" after 940ms
    Then getch() returns KEY_MOUSE
    And getmouse() returns OK with BUTTON4_PRESSED at 5, 9
    And getch() returns ERR

  @program @quirk @edition-3
  Scenario: Resize
    Given the program calls noecho(); halfdelay(15); nonl(); intrflush(stdscr, FALSE); keypad(stdscr, TRUE)
    And the program calls set_escdelay(25)
    When the terminal is resized to 30 rows and 100 columns after 1425ms
    Then getch() returns KEY_RESIZE
    When the terminal sends "{kcud1}" after 1000ms
    Then getch() returns KEY_DOWN
    When the terminal is resized to 20 rows and 70 columns after 500ms
    Then getch() returns KEY_RESIZE
    When the terminal sends "{kcuu1}" after 1000ms
    Then getch() returns KEY_UP
    And getch() returns ERR
