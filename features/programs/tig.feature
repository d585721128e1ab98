Feature: tig
  The input calls of tig from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program calls nonl(); raw(); noecho(); w1 = newwin(1, 80, 23, 0); keypad(w1, TRUE)
    And the program calls wtimeout(w1, -1)
    When the terminal sends "j" after 1500ms
    Then wgetch(w1) returns 'j'
    When the terminal sends "k" after 200ms
    Then wgetch(w1) returns 'k'
    When the terminal sends "é" after 200ms
    Then wgetch(w1) returns 195
    And wgetch(w1) returns 169
    When the terminal sends "\x7f" after 200ms
    Then wgetch(w1) returns KEY_BACKSPACE
    When the terminal sends "\t" after 200ms
    Then wgetch(w1) returns 9
    When the terminal sends "\r" after 200ms
    Then wgetch(w1) returns 13

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program calls nonl(); raw(); noecho(); w1 = newwin(1, 80, 23, 0); keypad(w1, TRUE)
    And the program calls wtimeout(w1, -1)
    When the terminal sends "{kcud1}" after 1500ms
    Then wgetch(w1) returns KEY_DOWN
    When the terminal sends "{kcuu1}" after 200ms
    Then wgetch(w1) returns KEY_UP
    When the terminal sends "{knp}" after 200ms
    Then wgetch(w1) returns KEY_NPAGE
    When the terminal sends "{kpp}" after 200ms
    Then wgetch(w1) returns KEY_PPAGE
    When the terminal sends "{kend}" after 200ms
    Then wgetch(w1) returns KEY_END
    When the terminal sends "{khome}" after 200ms
    Then wgetch(w1) returns KEY_HOME
    When the terminal sends "{kcuf1}" after 200ms
    Then wgetch(w1) returns KEY_RIGHT

  @program @quirk @edition-3
  Scenario: Modified keys
    Given the program calls nonl(); raw(); noecho(); w1 = newwin(1, 80, 23, 0); keypad(w1, TRUE)
    And the program calls keyok(565, FALSE); wtimeout(w1, -1)
    When the terminal sends "{kind}" after 1500ms
    Then wgetch(w1) returns KEY_SF
    When the terminal sends "{kRIT5}" after 200ms
    Then wgetch(w1) returns 27
    And wgetch(w1) returns '['
    And wgetch(w1) returns '1'
    And wgetch(w1) returns ';'
    And wgetch(w1) returns '5'
    And wgetch(w1) returns 'C'
    When the terminal sends "{kcud1}" after 200ms
    Then wgetch(w1) returns KEY_DOWN

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program calls nonl(); raw(); noecho(); w1 = newwin(1, 80, 23, 0); keypad(w1, TRUE)
    And the program calls wtimeout(w1, -1)
    When the terminal sends "\e/" after 1500ms
    Then wgetch(w1) returns 27
    And wgetch(w1) returns '/'

  @program @quirk @edition-3
  Scenario: Mouse
    Given the program calls nonl(); raw(); noecho(); w1 = newwin(1, 80, 23, 0); keypad(w1, TRUE)
    And the program calls mousemask(ALL_MOUSE_EVENTS); mouseinterval(0); wtimeout(w1, -1)
    When the terminal sends "\e[<0;10;6M" after 1500ms
    Then wgetch(w1) returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_PRESSED at 5, 9
    When the terminal sends "\e[<0;10;6m" after 60ms
    Then wgetch(w1) returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_RELEASED at 5, 9
    When the terminal sends "\e[<64;10;6M" after 940ms
    Then wgetch(w1) returns KEY_MOUSE
    And getmouse() returns OK with BUTTON4_PRESSED at 5, 9

  @program @quirk @edition-3
  Scenario: Resize
    Given the program calls nonl(); raw(); noecho(); w1 = newwin(1, 80, 23, 0); keypad(w1, TRUE)
    And the program calls wtimeout(w1, -1)
    When the terminal is resized to 30 rows and 100 columns after 1500ms
    Then wgetch(w1) returns KEY_RESIZE
    When the terminal sends "{kcud1}" after 1000ms
    Then wgetch(w1) returns KEY_DOWN
    When the terminal is resized to 20 rows and 70 columns after 500ms
    Then wgetch(w1) returns KEY_RESIZE
    When the terminal sends "{kcuu1}" after 1000ms
    Then wgetch(w1) returns KEY_UP
