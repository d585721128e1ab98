Feature: Wide characters

  @documented @id-observed
  Scenario: get_wch assembles a split UTF-8 character
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\xe2"
    And the terminal sends "\x82\xac" after 200ms
    And the terminal sends "\eOP"
    Then get_wch() returns OK with 8364 after 200ms
    And get_wch() returns KEY_CODE_YES with KEY_F(1) after 0ms

  @documented @edition-2 @id-wanted @glibc
  Scenario: In a one-byte locale get_wch converts the byte to its character
    Given the environment has LC_ALL="en_US.ISO-8859-15"
    And the program calls cbreak(); echo()
    When the terminal sends "\xa4"
    Then get_wch() returns OK with 8364 after 0ms
    And row 0 shows "\xa4"
    And the cursor is at 0, 1
    And key_name(8364) returns "\xa4"

  @documented @edition-2 @id-wanted @glibc
  Scenario: In EUC-JP two bytes make one character of two columns
    Given the environment has LC_ALL="ja_JP.EUC-JP"
    And the program calls cbreak(); echo()
    When the terminal sends "\xa4\xa2"
    Then get_wch() returns OK with 12354 after 0ms
    And row 0 shows "\xa4\xa2"
    And the cursor is at 0, 2
    When the terminal sends "\xa4\xa4b\r"
    Then getn_wstr(5) returns OK with "\xa4\xa4b" after 0ms
    And row 0 shows "\xa4\xa2\xa4\xa4b"

  @edition-2 @quirk @id-life @glibc
  Scenario: In a one-byte locale an upper control character is spelled out
    Given the environment has LC_ALL="en_US.ISO-8859-15"
    And the program calls cbreak()
    When the terminal sends "\x85\xe9"
    Then get_wch() returns OK with 133
    And getch() returns 233
    And row 0 shows "~E\xe9"
    And screen row 0 shows "~Eé"
    And unctrl(233) returns "\xe9"
    And key_name(133) returns "~E"

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

    @standard
    Scenario Outline: get_wch returns a whole character
      When the terminal sends "<bytes>"
      Then get_wch() returns OK with <character> after 0ms

      Examples:
        | bytes | character |
        | a     | 'a'       |
        | \x00  | 0         |
        | \r    | 10        |
        | é     | 233       |
        | 日    | 26085     |
        | 😀    | 128512    |

    @standard
    Scenario: The status tells a key from a character with the same number
      When the terminal sends "ă{kcuu1}"
      Then get_wch() returns OK with 259
      And get_wch() returns KEY_CODE_YES with KEY_UP

    @quirk
    Scenario: ESCDELAY does not limit the gap within a character
      Given the program calls set_escdelay(50)
      When the terminal sends "\xc3"
      And the terminal sends "\xa9" after 200ms
      Then get_wch() returns OK with 'é' after 200ms

    @quirk
    Scenario: A timeout within a character loses its first bytes
      Given the program calls timeout(100)
      When the terminal sends "\xe2\x82"
      Then get_wch() returns ERR after 100ms
      When the terminal sends "a"
      Then get_wch() returns OK with 'a'

    @quirk
    Scenario: A key within a character gives ERR, and is read next
      When the terminal sends "\xe2{kcuu1}"
      Then get_wch() returns ERR after 0ms
      And get_wch() returns KEY_CODE_YES with KEY_UP after 0ms

    @quirk
    Scenario Outline: An invalid byte swallows the text behind it
      Given the program calls timeout(100)
      When the terminal sends "<bytes>abc"
      Then get_wch() returns ERR after 100ms
      And getch() returns ERR after 100ms

      Examples:
        | bytes        |
        | \x80         |
        | \xff         |
        | \xc3         |
        | \xc0\xaf     |
        | \xed\xa0\x80 |

    @quirk @glibc
    Scenario: In the C locale only ASCII makes characters
      Given the environment has LC_ALL="C"
      And the program calls timeout(100)
      When the terminal sends "aé"
      Then get_wch() returns OK with 'a'
      And get_wch() returns ERR after 100ms
      And unget_wch('é') returns ERR

    @quirk @glibc
    Scenario: In cooked mode get_wch waits for 145 timeouts
      Given the program calls nocbreak(); timeout(1000)
      Then get_wch() returns ERR after 145000ms

    @quirk
    Scenario: unget_wch pushes back a character's bytes
      Then unget_wch('€') returns OK
      And unget_wch('é') returns OK
      And get_wch() returns OK with 'é'
      And getch() returns 226

    @quirk
    Scenario: unget_wch refuses what is no character
      Then unget_wch(55296) returns ERR

    @quirk
    Scenario: SVr4's getwch returns a character, a key or ERR
      Given the program calls nodelay(stdscr, TRUE)
      When the terminal sends "€{kf1}"
      And the program calls ungetwch('é')
      Then getwch() returns 233
      And getwch() returns 8364
      And getwch() returns KEY_F(1)
      And getwch() returns ERR

    @documented
    Scenario: The limit of getn_wstr counts characters
      When the terminal sends "日本語\r"
      Then getn_wstr(2) returns OK with "日本"
      And the bell rang 1 time

    @documented
    Scenario: Erase takes away a whole character
      When the terminal sends "x\x15aé€{kbs}\r"
      Then get_wstr() returns OK with "aé"

    @quirk
    Scenario: KEY_EOL kills a wide line, and only rings the bell in a narrow one
      Given the terminal is "conformance-keys"
      When the terminal sends "ab{kel}c\rab{kel}c\r"
      Then get_wstr() returns OK with "c"
      And getstr() returns OK with "abc"

    @quirk
    Scenario: A timeout ends a wide line and keeps the text
      Given the program calls timeout(100)
      When the terminal sends "é"
      Then getn_wstr(10) returns ERR with "é" after 100ms
      And getn_wstr(10) returns ERR with "" after 100ms

    @quirk
    Scenario: In cooked mode a NUL cuts the line short
      Given the program calls nocbreak()
      When the terminal sends "a\x00b\r"
      Then get_wch() returns OK with 'a'
      And get_wch() returns OK with 10

    @quirk
    Scenario: errno no longer says EINTR once a character has been decoded
      Given the program calls timeout(100)
      When the terminal sends "\e"
      And the program receives SIGUSR2 after 50ms
      Then getn_wstr(10) returns ERR with "\e" after 150ms
      And errno is not EINTR
