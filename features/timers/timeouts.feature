Feature: Timeouts

  @quirk @id-observed
  Scenario: halfdelay overrides timeout
    Given the program calls noecho(); halfdelay(3); timeout(50)
    Then getch() returns ERR after 300ms

  @standard @edition-2 @id-standard
  Scenario: In delay mode a read waits for input
    Given the program calls cbreak(); noecho()
    When the terminal sends "a" after 300ms
    Then getch() returns 'a' after 300ms

  @standard @edition-2 @id-standard
  Scenario: In delay mode a read with no input blocks
    Given the program calls cbreak(); noecho()
    Then getch() blocks

  @standard @edition-2 @id-standard
  Scenario Outline: With no input <call> gives ERR
    Given the program calls cbreak(); noecho()
    And the program calls <call>
    Then getch() returns ERR after <time>ms

    Examples:
      | call                  | time |
      | nodelay(stdscr, TRUE) | 0    |
      | timeout(0)            | 0    |
      | timeout(300)          | 300  |
      | halfdelay(3)          | 300  |

  @standard @edition-2 @id-standard
  Scenario Outline: <second> brings back delay mode
    Given the program calls cbreak(); noecho()
    And the program calls <first>; <second>
    When the terminal sends "a" after 300ms
    Then getch() returns 'a' after 300ms

    Examples:
      | first                 | second                 |
      | timeout(100)          | timeout(-1)            |
      | nodelay(stdscr, TRUE) | nodelay(stdscr, FALSE) |

  Rule: From a common start

    Background:
      Given the program calls cbreak(); noecho()

    @documented
    Scenario Outline: A read gives up after exactly its timeout
      Given the program calls <call>
      Then getch() returns ERR after <time>ms

      Examples:
        | call                     | time   |
        | timeout(0)               | 0      |
        | timeout(1)               | 1      |
        | timeout(149)             | 149    |
        | timeout(130000)          | 130000 |
        | wtimeout(stdscr, 75)     | 75     |
        | wtimeout(stdscr, 130000) | 130000 |
        | nodelay(stdscr, TRUE)    | 0      |
        | halfdelay(1)             | 100    |
        | halfdelay(255)           | 25500  |

    @documented
    Scenario Outline: A byte must come before the timeout ends
      Given the program calls <call>
      When the terminal sends "a" after <gap>ms
      Then getch() returns <value> after <time>ms

      Examples:
        | call         | gap | value | time |
        | timeout(200) | 100 | 'a'   | 100  |
        | timeout(200) | 199 | 'a'   | 199  |
        | timeout(200) | 200 | ERR   | 200  |
        | timeout(200) | 300 | ERR   | 200  |
        | halfdelay(2) | 100 | 'a'   | 100  |
        | halfdelay(2) | 199 | 'a'   | 199  |
        | halfdelay(2) | 200 | ERR   | 200  |
        | halfdelay(2) | 300 | ERR   | 200  |

    @standard
    Scenario: Each read has the whole timeout
      Given the program calls timeout(100)
      When the terminal sends "a" after 250ms
      Then getch() returns ERR after 100ms
      And getch() returns ERR after 100ms
      And getch() returns 'a' after 50ms

    @standard
    Scenario: A read with no delay returns what is there
      Given the program calls nodelay(stdscr, TRUE)
      When the terminal sends "a"
      Then getch() returns 'a' after 0ms
      And getch() returns ERR after 0ms

    @documented
    Scenario Outline: A timeout can be taken away again
      Given the program calls <first>; <second>
      When the terminal sends "a" after 200ms
      Then getch() returns 'a' after 200ms

      Examples:
        | first                 | second                 |
        | timeout(50)           | timeout(-1)            |
        | timeout(50)           | timeout(-7)            |
        | timeout(50)           | nodelay(stdscr, FALSE) |
        | nodelay(stdscr, TRUE) | nodelay(stdscr, FALSE) |
        | nodelay(stdscr, TRUE) | timeout(-1)            |
        | halfdelay(1)          | cbreak()               |
        | halfdelay(1)          | raw()                  |

    @standard
    Scenario: nocbreak leaves half-delay mode
      Given the program calls halfdelay(1); nocbreak()
      When the terminal sends "a\n" after 200ms
      Then getch() returns 'a' after 200ms

    @quirk
    Scenario: halfdelay overrides nodelay
      Given the program calls nodelay(stdscr, TRUE); halfdelay(2)
      Then getch() returns ERR after 200ms

    @standard
    Scenario: halfdelay leaves cooked mode
      Given the program calls nocbreak(); halfdelay(5)
      When the terminal sends "a"
      Then getch() returns 'a' after 0ms

    @documented
    Scenario Outline: halfdelay takes 1 to 255 tenths
      Given the program calls timeout(50)
      Then halfdelay(<tenths>) returns ERR
      And getch() returns ERR after 50ms

      Examples:
        | tenths |
        | -1     |
        | 0      |
        | 256    |
