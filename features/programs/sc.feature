Feature: sc
  The input calls of sc from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the environment has LC_ALL="C"
    And the program calls nonl(); noecho(); cbreak(); keypad(stdscr, TRUE)
    When the terminal sends "j" after 1500ms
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

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the environment has LC_ALL="C"
    And the program calls nonl(); noecho(); cbreak(); keypad(stdscr, TRUE)
    When the terminal sends "{kcud1}" after 1500ms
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

  @program @quirk @edition-3
  Scenario: Modified keys
    Given the environment has LC_ALL="C"
    And the program calls nonl(); noecho(); cbreak(); keypad(stdscr, TRUE)
    When the terminal sends "{kind}" after 1500ms
    Then getch() returns KEY_SF
    When the terminal sends "{kRIT5}" after 200ms
    Then getch() returns {kRIT5}
    When the terminal sends "{kcud1}" after 200ms
    Then getch() returns KEY_DOWN

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the environment has LC_ALL="C"
    And the program calls nonl(); noecho(); cbreak(); keypad(stdscr, TRUE)
    When the terminal sends "\e/" after 1500ms
    Then getch() returns 27
    And getch() returns '/'
    When the terminal sends "\e" after 1500ms
    Then getch() returns 27
    When the terminal sends "{kcud1}" after 1500ms
    Then getch() returns KEY_DOWN
