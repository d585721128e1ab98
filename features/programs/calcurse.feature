Feature: calcurse
  The input calls of calcurse from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program calls cbreak(); noecho(); w1 = newwin(1, 1, 1, 1); keypad(w1, TRUE); wtimeout(w1, 60000)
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
    Then wgetch(w1) returns 10

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program calls cbreak(); noecho(); w1 = newwin(1, 1, 1, 1); keypad(w1, TRUE); wtimeout(w1, 60000)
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
    Given the program calls cbreak(); noecho(); w1 = newwin(1, 1, 1, 1); keypad(w1, TRUE); wtimeout(w1, 60000)
    When the terminal sends "{kind}" after 1500ms
    Then wgetch(w1) returns KEY_SF
    When the terminal sends "{kRIT5}" after 200ms
    Then wgetch(w1) returns {kRIT5}
    When the terminal sends "{kcud1}" after 200ms
    Then wgetch(w1) returns KEY_DOWN

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program calls cbreak(); noecho(); w1 = newwin(1, 1, 1, 1); keypad(w1, TRUE); wtimeout(w1, 60000)
    When the terminal sends "\e/" after 1500ms
    Then wgetch(w1) returns 27
    And wgetch(w1) returns '/'
    When the terminal sends "\e" after 1500ms
    Then wgetch(w1) returns 27
    When the terminal sends "{kcud1}" after 1500ms
    Then wgetch(w1) returns KEY_DOWN

  @program @quirk @edition-3
  Scenario: Resize
    Given the program has its own SIGWINCH handler
    And the program calls cbreak(); noecho(); w1 = newwin(1, 1, 1, 1); keypad(w1, TRUE); wtimeout(w1, 60000)
    When the terminal is resized to 30 rows and 100 columns after 1500ms
    Then wgetch(w1) returns ERR
    When the program calls doupdate(); ungetch(KEY_RESIZE); wtimeout(w1, -1); endwin(); doupdate(); delwin(w1)
    And the program calls w1 = newwin(1, 1, 1, 1); keypad(w1, TRUE); wtimeout(w1, 60000)
    Then wgetch(w1) returns KEY_RESIZE
    And wgetch(w1) returns KEY_RESIZE
    When the terminal sends "{kcud1}" after 1000ms
    Then wgetch(w1) returns KEY_DOWN
    When the terminal is resized to 20 rows and 70 columns after 500ms
    Then wgetch(w1) returns ERR
    When the program calls doupdate(); ungetch(KEY_RESIZE); wtimeout(w1, -1); endwin(); doupdate(); delwin(w1)
    And the program calls w1 = newwin(1, 1, 1, 1); keypad(w1, TRUE); wtimeout(w1, 60000)
    Then wgetch(w1) returns KEY_RESIZE
    And wgetch(w1) returns KEY_RESIZE
    When the terminal sends "{kcuu1}" after 1000ms
    Then wgetch(w1) returns KEY_UP
