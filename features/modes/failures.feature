@edition-4
Feature: Calls that fail or change nothing
  What the options and the key tables answer at their limits.

  @quirk
  Scenario: After a hang-up no mode can be set
    When the terminal hangs up
    Then cbreak() returns ERR
    And noraw() returns ERR
    When the program calls qiflush(); noqiflush()

  @documented
  Scenario Outline: What <call> sets outlasts the next change of mode
    Given the program calls <before>; <call>; nocbreak(); cbreak()
    Then the terminal's modes include "<modes>"

    Examples:
      | before | call | modes |
      | qiflush() | noqiflush() | noflsh |
      | noqiflush() | qiflush() | -noflsh |
      | qiflush() | intrflush(stdscr, FALSE) | noflsh |
      | noqiflush() | intrflush(stdscr, TRUE) | -noflsh |
      | raw() | noraw() | ixon iexten |

  @documented
  Scenario: keyok switches every string of a key on again
    Given the program calls cbreak(); keypad(stdscr, TRUE); define_key("\ea", 700); define_key("\eb", 700); define_key("\ec", 700)
    Then keyok(700, FALSE) returns OK
    And keyok(700, TRUE) returns OK
    When the terminal sends "\ea\eb\ec"
    Then getch() returns 700
    And getch() returns 700
    And getch() returns 700

  @documented
  Scenario: curs_set returns the visibility before
    Then curs_set(1) returns 1
    And curs_set(2) returns 1
    And curs_set(2) returns 2
    And curs_set(0) returns 2
    And curs_set(-1) returns ERR
    And curs_set(1) returns 0

  @quirk
  Scenario: curs_set fails on a terminal that cannot hide its cursor, and remembers all the same
    Given the terminal is "conformance-xterm"
    Then curs_set(0) returns -1
    And curs_set(0) returns 0

  @quirk
  Scenario: A key needs a string and a code
    Given the program calls keypad(stdscr, TRUE)
    Then define_key("", 700) returns ERR
    And keyok(-1, FALSE) returns ERR
    And keyok(0, FALSE) returns ERR
    And keybound(0, 0) returns ERR
    And define_key(NULL, 0) returns ERR

  @quirk
  Scenario: A key that holds a NUL is given as 0200
    Given the terminal is "conformance-clash"
    And the program calls keypad(stdscr, TRUE)
    Then keybound(KEY_F(5), 0) returns OK with "\x80;"
    And define_key("\x80x", 700) returns OK
    When the terminal sends "\x00x"
    Then getch() returns 700

  @quirk
  Scenario: unget_wch fails once the queue is full
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    And the program calls unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364); unget_wch(8364)
    Then unget_wch(8364) returns ERR
    And getch() returns 130

  @quirk
  Scenario: Input goes round the end of the queue
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); ungetch('a'); ungetch(KEY_UP)
    When the terminal sends "\e[xb{kcud1}"
    Then getch() returns KEY_UP
    And getch() returns each of "a\e"
    When the program calls ungetch('c')
    Then getch() returns each of "c[xb"
    And getch() returns KEY_DOWN

  @quirk
  Scenario: The ring of mouse events goes round
    Given the program calls cbreak(); keypad(stdscr, TRUE); mousemask(ALL_MOUSE_EVENTS)
    And the program calls ungetmouse(BUTTON1_PRESSED, 0, 0); ungetmouse(BUTTON1_PRESSED, 1, 0); ungetmouse(BUTTON1_PRESSED, 2, 0)
    And the program calls ungetmouse(BUTTON1_PRESSED, 3, 0); ungetmouse(BUTTON1_PRESSED, 4, 0); ungetmouse(BUTTON1_PRESSED, 5, 0)
    And the program calls ungetmouse(BUTTON1_PRESSED, 6, 0); ungetmouse(BUTTON1_PRESSED, 7, 0); ungetmouse(BUTTON1_PRESSED, 8, 0)
    Then getmouse() returns OK

  @quirk
  Scenario Outline: <call> outlasts the next change of another mode
    Given the program calls nocbreak(); raw(); <before>; <call>; noqiflush()
    Then the terminal's modes include "<modes>"

    Examples:
      | before | call | modes |
      | cbreak() | nocbreak() | icanon icrnl |
      | nocbreak() | cbreak() | -icanon -icrnl |
      | noraw() | raw() | -icanon -isig -ixon |
      | raw() | noraw() | icanon isig ixon |

  @quirk
  Scenario: Switching off a key that begins a longer one leaves the longer
    Given the terminal is "conformance-clash"
    And the program calls cbreak(); keypad(stdscr, TRUE); keyok(KEY_F(3), FALSE)
    When the terminal sends "\eef\eex"
    And the program calls getch(); getch()
    Then key_defined("\eef") returns KEY_F(4)

  @quirk
  Scenario: The lowest key code, and one with the eighth bit, are keys like any other
    Given the program calls cbreak(); echo(); keypad(stdscr, TRUE); meta(stdscr, FALSE)
    And the program calls define_key("\x01b", KEY_BREAK); define_key("\x01s", KEY_SEND)
    When the terminal sends "\x01bx\x01s"
    Then get_wch() returns KEY_CODE_YES with KEY_BREAK
    And getch() returns 'x'
    And getch() returns KEY_SEND
    And row 0 shows "x"

  @quirk
  Scenario: A key may lie inside a failed match, with a byte behind it
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); define_key("abc", 700); define_key("b", 701)
    When the terminal sends "abx"
    Then getch() returns 'a'
    And getch() returns 701
    And getch() returns 'x'

  @quirk
  Scenario: A key that was removed stays so when keypad is switched again
    Given the program calls keypad(stdscr, TRUE); define_key(NULL, KEY_UP); keypad(stdscr, FALSE); keypad(stdscr, TRUE)
    Then has_key(KEY_UP) returns FALSE

  @quirk
  Scenario: A NUL behind a key's first byte is given as 0200 too
    Given the program calls keypad(stdscr, TRUE); define_key("xy\x80", 700)
    Then keybound(700, 0) returns OK with "xy\x80"

  @quirk
  Scenario Outline: <call> makes a read wait for one byte, whatever the shell had set
    Given the terminal has stty "min 5 time 3"
    And the program calls reset_shell_mode(); def_prog_mode(); <call>
    Then the terminal's modes include "min 1 time 0"

    Examples:
      | call     |
      | cbreak() |
      | raw()    |

  @quirk @glibc
  Scenario: get_wch gives up after 144 bytes that make no character, and leaves the next
    Given the program calls cbreak(); noecho(); nodelay(stdscr, TRUE)
    When the terminal sends "\xffaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaz"
    Then get_wch() returns ERR
    And getch() returns 'z'

  @quirk
  Scenario: A key that lies whole in what a failed match has read comes at once
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); define_key("abcd", 700); define_key("bc", 1)
    When the terminal sends "abcx"
    Then getch() returns 'a'
    And getch() returns 1 after 0ms

  @quirk
  Scenario: What a failed match has read is still typed input when keypad goes off
    Given the program calls cbreak(); echo(); keypad(stdscr, TRUE); define_key("abcd", 700)
    When the terminal sends "abcx"
    Then getch() returns 'a'
    When the program calls keypad(stdscr, FALSE)
    Then getch() returns each of "bcx"
    And row 0 shows "abcx"

  @quirk
  Scenario: A visibility that does not exist is not remembered
    Then curs_set(3) returns ERR
    And curs_set(0) returns 1

  @quirk
  Scenario: A NUL can be pushed back as a wide character
    Given the program calls cbreak(); nodelay(stdscr, TRUE)
    Then unget_wch(0) returns OK
    And get_wch() returns OK with 0
    And get_wch() returns ERR

  @quirk
  Scenario: Leaving no-delay mode sets the delay to -1
    Given the program calls timeout(50); nodelay(stdscr, FALSE)
    Then wgetdelay(stdscr) returns -1

  @quirk
  Scenario: A key may have a control character behind the start that it shares with another
    Given the program calls cbreak(); keypad(stdscr, TRUE); define_key("ab", 700); define_key("a\x01", 701)
    When the terminal sends "a\x01ab"
    Then getch() returns 701
    And getch() returns 700
