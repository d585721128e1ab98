Feature: nano
  The input calls of nano from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program calls raw(); nonl(); noecho(); w1 = newwin(20, 80, 1, 0); keypad(w1, TRUE)
    And the program calls set_escdelay(50)
    When the terminal sends "j" after 1500ms
    Then wgetch(w1) returns 'j'
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "k" after 200ms
    Then wgetch(w1) returns 'k'
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "é" after 200ms
    Then wgetch(w1) returns 195
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns 169
    And wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "\x7f" after 200ms
    Then wgetch(w1) returns KEY_BACKSPACE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "\t" after 200ms
    Then wgetch(w1) returns 9
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "\r" after 200ms
    Then wgetch(w1) returns 13
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program calls raw(); nonl(); noecho(); w1 = newwin(20, 80, 1, 0); keypad(w1, TRUE)
    And the program calls set_escdelay(50)
    When the terminal sends "{kcud1}" after 1500ms
    Then wgetch(w1) returns KEY_DOWN
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kcuu1}" after 200ms
    Then wgetch(w1) returns KEY_UP
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{knp}" after 200ms
    Then wgetch(w1) returns KEY_NPAGE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kpp}" after 200ms
    Then wgetch(w1) returns KEY_PPAGE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kend}" after 200ms
    Then wgetch(w1) returns KEY_END
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{khome}" after 200ms
    Then wgetch(w1) returns KEY_HOME
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kcuf1}" after 200ms
    Then wgetch(w1) returns KEY_RIGHT
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR

  @program @quirk @edition-3
  Scenario: Modified keys
    Given the program calls raw(); nonl(); noecho(); w1 = newwin(20, 80, 1, 0); keypad(w1, TRUE)
    And the program calls set_escdelay(50)
    When the terminal sends "{kind}" after 1500ms
    Then wgetch(w1) returns KEY_SF
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kRIT5}" after 200ms
    Then wgetch(w1) returns {kRIT5}
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kcud1}" after 200ms
    Then wgetch(w1) returns KEY_DOWN
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program calls raw(); nonl(); noecho(); w1 = newwin(20, 80, 1, 0); keypad(w1, TRUE)
    And the program calls set_escdelay(50)
    When the terminal sends "\e/" after 1500ms
    Then wgetch(w1) returns 27
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns '/'
    And wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "\e" after 1500ms
    Then wgetch(w1) returns 27
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kcud1}" after 2450ms
    Then wgetch(w1) returns KEY_DOWN
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR

  @program @quirk @edition-3
  Scenario: Mouse
    Given the program calls raw(); nonl(); noecho(); w1 = newwin(20, 80, 1, 0); keypad(w1, TRUE)
    And the program calls mousemask(ALL_MOUSE_EVENTS); mouseinterval(50); set_escdelay(50)
    When the terminal sends "\e[<0;10;6M" after 1500ms
    Then wgetch(w1) returns KEY_MOUSE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    Then getmouse() returns OK with BUTTON1_PRESSED at 5, 9
    When the terminal sends "\e[<0;10;6m" after 10ms
    Then wgetch(w1) returns KEY_MOUSE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    Then getmouse() returns OK with BUTTON1_RELEASED at 5, 9
    When the terminal sends "\e[<64;10;6M" after 890ms
    Then wgetch(w1) returns KEY_MOUSE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    Then getmouse() returns OK with BUTTON4_PRESSED at 5, 9

  @program @quirk @edition-3
  Scenario: Resize
    Given the program has its own SIGWINCH handler
    And the program calls raw(); nonl(); noecho(); w1 = newwin(20, 80, 1, 0); keypad(w1, TRUE)
    And the program calls set_escdelay(50)
    When the terminal is resized to 30 rows and 100 columns after 1500ms
    Then wgetch(w1) returns ERR
    When the program calls endwin(); doupdate(); raw(); delwin(w1); w1 = newwin(26, 100, 1, 0)
    And the program calls keypad(w1, TRUE)
    Then wgetch(w1) returns KEY_RESIZE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kcud1}" after 1000ms
    Then wgetch(w1) returns KEY_DOWN
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal is resized to 20 rows and 70 columns after 500ms
    Then wgetch(w1) returns ERR
    When the program calls endwin(); doupdate(); raw(); delwin(w1); w1 = newwin(16, 70, 1, 0)
    And the program calls keypad(w1, TRUE)
    Then wgetch(w1) returns KEY_RESIZE
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
    When the program calls nodelay(w1, FALSE)
    And the terminal sends "{kcuu1}" after 1000ms
    Then wgetch(w1) returns KEY_UP
    When the program calls nodelay(w1, TRUE)
    Then wgetch(w1) returns ERR
