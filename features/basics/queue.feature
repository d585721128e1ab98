Feature: The input queue

  @documented @id-observed
  Scenario: Pushed-back keys come last in, first out
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE); ungetch('a'); ungetch(KEY_UP); ungetch('b')
    Then getch() returns 98 after 0ms
    And getch() returns KEY_UP after 0ms
    And getch() returns 97 after 0ms

  @standard @id-observed
  Scenario: flushinp discards typeahead
    Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "abc"
    Then getch() returns 97 after 0ms
    When the program calls flushinp()
    Then getch() blocks

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

    @standard
    Scenario: A pushed-back key comes before what was typed
      When the terminal sends "a"
      And the program calls ungetch('b')
      Then getch() returns 'b' after 0ms
      And getch() returns 'a' after 0ms

    @quirk
    Scenario Outline: ungetch keeps the whole value
      When the program calls ungetch(<value>)
      Then getch() returns <value> after 0ms

      Examples:
        | value  |
        | 0      |
        | 255    |
        | 256    |
        | KEY_UP |
        | 70000  |
        | -5     |
        | ERR    |

    @documented
    Scenario: Pushed-back bytes are not decoded
      When the program calls ungetch('A'); ungetch('O'); ungetch(27)
      Then getch() returns 27 after 0ms
      And getch() returns 'O' after 0ms
      And getch() returns 'A' after 0ms

    @quirk
    Scenario: A pushed-back key is not translated or echoed
      When the program calls echo(); meta(stdscr, FALSE); ungetch(233); ungetch(13); ungetch('a')
      Then getch() returns 'a'
      And getch() returns 13
      And getch() returns 233
      And row 0 shows ""

    @documented
    Scenario: A pushed-back key comes before the rest of a failed match
      When the terminal sends "\e[x"
      Then getch() returns 27 after 0ms
      When the program calls ungetch('a')
      Then getch() returns 'a' after 0ms
      And getch() returns '[' after 0ms
      And getch() returns 'x' after 0ms

    @documented
    Scenario: flushinp discards what was pushed back and what was read ahead
      When the terminal sends "\e[xyz"
      Then getch() returns 27
      When the program calls ungetch('a'); nodelay(stdscr, TRUE)
      Then flushinp() returns OK
      And getch() returns ERR after 0ms

    @standard
    Scenario: flushinp leaves later input alone
      When the terminal sends "a"
      And the terminal sends "b" after 100ms
      And the program calls flushinp()
      Then getch() returns 'b' after 100ms

    @quirk
    Scenario: The queue holds 137 keys, and jams when it is full
      When the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      And the program calls ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0); ungetch(0)
      Then ungetch('a') returns OK
      And ungetch('b') returns ERR
      And getch() returns 'a'
      And ungetch('c') returns ERR
      When the program calls flushinp()
      Then ungetch('d') returns OK
      And getch() returns 'd'
