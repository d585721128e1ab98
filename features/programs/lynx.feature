Feature: lynx
  The input calls of lynx from Debian 12, and what they returned. Written by "npm run programs".

  @program @quirk @edition-3
  Scenario: Typing
    Given the program opens its terminal with newterm
    And the program calls w1 = newpad(24, 1000); keypad(w1, TRUE); cbreak(); noecho()
    When the terminal sends "j" after 1500ms
    Then wgetch(w1) returns 'j'
    When the terminal sends "k"
    And the terminal sends "é"
    And the terminal sends "\x7f"
    And the terminal sends "\t"
    And the terminal sends "\r"
    Then wgetch(w1) returns 'k'
    And wgetch(w1) returns 195

  @program @quirk @edition-3
  Scenario: Arrows and paging
    Given the program opens its terminal with newterm
    And the program calls w1 = newpad(24, 1000); keypad(w1, TRUE); define_key("{kcuu1}", KEY_UP)
    And the program calls define_key("{kcud1}", KEY_DOWN); define_key("{kcuf1}", KEY_RIGHT)
    And the program calls define_key("{kpp}", KEY_PPAGE); define_key("{knp}", KEY_NPAGE); cbreak(); noecho()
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
    Given the program opens its terminal with newterm
    And the program calls w1 = newpad(24, 1000); keypad(w1, TRUE); define_key("{kcud1}", KEY_DOWN); cbreak()
    And the program calls noecho()
    When the terminal sends "{kind}" after 1500ms
    Then wgetch(w1) returns KEY_SF
    When the terminal sends "{kRIT5}"
    And the terminal sends "{kcud1}"
    Then wgetch(w1) returns {kRIT5}

  @program @quirk @edition-3
  Scenario: Escape and Alt
    Given the program opens its terminal with newterm
    And the program calls w1 = newpad(24, 1000); keypad(w1, TRUE); define_key("{kcud1}", KEY_DOWN); cbreak()
    And the program calls noecho()
    When the terminal sends "\e/" after 1500ms
    Then wgetch(w1) returns 27
    And wgetch(w1) returns '/'
    When the terminal sends "\e" after 1500ms
    Then wgetch(w1) returns 27
    When the terminal sends "{kcud1}" after 1500ms
    Then wgetch(w1) returns KEY_DOWN

  @program @quirk @edition-3
  Scenario: Mouse
    Given the program opens its terminal with newterm
    And the program calls w1 = newpad(24, 1000); keypad(w1, TRUE); cbreak(); noecho(); mouseinterval(300)
    And the program calls mousemask(BUTTON1_RELEASED|BUTTON1_PRESSED|BUTTON1_CLICKED|BUTTON1_DOUBLE_CLICKED|BUTTON1_TRIPLE_CLICKED|BUTTON2_RELEASED|BUTTON2_PRESSED|BUTTON2_CLICKED|BUTTON3_RELEASED|BUTTON3_PRESSED|BUTTON3_CLICKED|BUTTON3_DOUBLE_CLICKED|BUTTON3_TRIPLE_CLICKED|BUTTON4_RELEASED|BUTTON4_PRESSED|BUTTON4_CLICKED|BUTTON4_DOUBLE_CLICKED|BUTTON4_TRIPLE_CLICKED|BUTTON5_RELEASED|BUTTON5_PRESSED|BUTTON5_CLICKED|BUTTON5_DOUBLE_CLICKED|BUTTON5_TRIPLE_CLICKED|BUTTON_CTRL|BUTTON_ALT)
    When the terminal sends "\e[<0;10;6M" after 1500ms
    And the terminal sends "\e[<0;10;6m" after 60ms
    Then wgetch(w1) returns KEY_MOUSE
    And getmouse() returns OK with BUTTON1_CLICKED at 5, 9
    When the terminal sends "\e[<64;10;6M"
    Then wgetch(w1) returns KEY_MOUSE
    And getmouse() returns OK with BUTTON4_PRESSED at 5, 9

  @program @quirk @edition-3
  Scenario: Resize
    Given the program opens its terminal with newterm
    And the program has its own SIGWINCH handler
    And the program calls w1 = newpad(24, 1000); keypad(w1, TRUE); define_key("{kcuu1}", KEY_UP)
    And the program calls define_key("{kcud1}", KEY_DOWN); cbreak(); noecho()
    When the terminal is resized to 30 rows and 100 columns
    And the terminal sends "{kcud1}" after 2500ms
    Then wgetch(w1) returns KEY_DOWN
    When the program calls resizeterm(30, 100); doupdate()
    Then wgetch(w1) returns KEY_RESIZE
    When the terminal is resized to 20 rows and 70 columns
    And the terminal sends "{kcuu1}" after 1500ms
    Then wgetch(w1) returns KEY_UP
    When the program calls resizeterm(20, 70); doupdate()
    Then wgetch(w1) returns KEY_RESIZE
