@edition-4
Feature: A line at a window's edge
  The line readers wrap and scroll as they echo, and drop what the window cannot show.

  Background:
    Given the program calls cbreak(); echo(); keypad(stdscr, TRUE); w = newwin(3, 4, 0, 0); keypad(w, TRUE)

  @quirk
  Scenario Outline: <call> drops what would fall in the last cell
    When the terminal sends "abcdef\n"
    Then <call> returns OK with "abc"
    And row 2 of w shows "abc"

    Examples:
      | call |
      | mvwgetnstr(w, 2, 0, 20) |
      | mvwgetn_wstr(w, 2, 0, 20) |

  @documented
  Scenario Outline: <call> wraps, and erases back over the wrap
    When the terminal sends "abcde\x7f\x7fx\n"
    Then <call> returns OK with "abcx"
    And row 0 of w shows "abcx"
    And row 1 of w shows ""

    Examples:
      | call |
      | wgetnstr(w, 20) |
      | wgetn_wstr(w, 20) |

  @quirk
  Scenario Outline: <call> follows a window that scrolls under it
    Given the program calls scrollok(w, TRUE)
    When the terminal sends "abcdefghi\x7f\n"
    Then <call> returns OK with "abcdefgh"

    Examples:
      | call |
      | mvwgetnstr(w, 2, 0, 20) |
      | mvwgetn_wstr(w, 2, 0, 20) |
      | mvwgetnstr(w, 1, 0, 20) |
      | mvwgetn_wstr(w, 1, 0, 20) |

  @quirk
  Scenario Outline: After one scroll <call> erases in the right row
    Given the program calls scrollok(w, TRUE); wtimeout(w, 50); mvwaddstr(w, 1, 0, "old")
    When the terminal sends "abcdefg\x7fx"
    Then <call> returns ERR with "abcdefx" after 50ms
    And row 0 of w shows "old"
    And row 1 of w shows "abcd"
    And row 2 of w shows "efx"

    Examples:
      | call |
      | mvwgetnstr(w, 2, 0, 20) |
      | mvwgetn_wstr(w, 2, 0, 20) |

  @quirk
  Scenario Outline: Return in <call> scrolls only from the last row
    Given the program calls scrollok(w, TRUE); mvwaddstr(w, 0, 0, "top")
    When the terminal sends "a\nb\n"
    Then mvw<call>(w, 1, 0, 20) returns OK with "a"
    And row 0 of w shows "top"
    And the cursor of w is at 2, 0
    And w<call>(w, 20) returns OK with "b"
    And row 0 of w shows "a"
    And row 1 of w shows "b"

    Examples:
      | call |
      | getnstr |
      | getn_wstr |

  @quirk
  Scenario Outline: With echo off, Return in <call> scrolls nothing
    Given the program calls noecho(); scrollok(w, TRUE); mvwaddstr(w, 0, 0, "top")
    When the terminal sends "a\n"
    Then mvw<call>(w, 2, 0, 20) returns OK with "a"
    And row 0 of w shows "top"

    Examples:
      | call |
      | getnstr |
      | getn_wstr |

  @quirk
  Scenario Outline: After <call> the modes are as they were
    Given the program calls noecho(); nonl(); raw(); nocbreak()
    When the terminal sends "a\nb\rc\n"
    Then <call> returns OK
    When the program calls getch(); getch()
    Then row 0 shows ""

    Examples:
      | call |
      | getnstr(9) |
      | getn_wstr(9) |

  @quirk
  Scenario Outline: A pushed-back carriage return ends <call>
    Given the program calls ungetch(13); ungetch('a')
    Then <call> returns OK with "a"

    Examples:
      | call |
      | getnstr(9) |
      | getn_wstr(9) |

  @quirk
  Scenario: The keys that edit a wide line
    When the terminal sends "{kbs}ab{kcub1}c{kf1}{kcud1}"
    Then getn_wstr(9) returns OK with "ac"
    And the bell rang 1 time

  @quirk
  Scenario: A NUL is stored in a wide line, and so ends its text
    Given the terminal has stty "erase undef"
    When the terminal sends "a\x00b\n"
    Then getn_wstr(9) returns OK with "a"

  @quirk
  Scenario Outline: <call> first shows a cursor that has moved
    Given the program calls refresh(); timeout(10); move(5, 7)
    Then <call> returns ERR with "" after 10ms
    And the screen's cursor is at 6, 0

    Examples:
      | call |
      | getnstr(9) |
      | getn_wstr(9) |

  @quirk
  Scenario: Killing a line that has wrapped clears all its rows
    When the terminal sends "abcdefghi\x15z\n"
    Then wgetn_wstr(w, 20) returns OK with "z"
    And row 0 of w shows "z"
    And row 1 of w shows ""

  @quirk
  Scenario: What is drawn before a nap stays on the screen
    Given the program calls refresh(); beep(); addstr("before"); refresh(); napms(0); addstr(" after"); refresh()
    Then screen row 0 shows "before after"

  @quirk
  Scenario Outline: The lowest key code rings the bell in <call>
    Given the program calls ungetch(10); ungetch(KEY_BREAK)
    Then <call> returns OK with ""
    And the bell rang 1 time

    Examples:
      | call |
      | getnstr(9) |
      | getn_wstr(9) |

  @quirk
  Scenario Outline: <call> erases in the right row after it has wrapped without a scroll
    Given the program calls scrollok(w, TRUE); wtimeout(w, 50)
    When the terminal sends "abcdefg\x7fx"
    Then <call> returns ERR with "abcdefx" after 50ms
    And row 1 of w shows "abcd"
    And row 2 of w shows "efx"

    Examples:
      | call |
      | mvwgetnstr(w, 1, 0, 20) |
      | mvwgetn_wstr(w, 1, 0, 20) |

  @quirk
  Scenario Outline: <call> erases from the top once its start has scrolled away
    Given the program calls scrollok(w, TRUE); wtimeout(w, 50)
    When the terminal sends "abcdefghijklmn\x7fx"
    Then <call> returns ERR with "abcdefghijklmx" after 50ms
    And row 2 of w shows "mx"

    Examples:
      | call                      |
      | mvwgetnstr(w, 2, 0, 20)   |
      | mvwgetn_wstr(w, 2, 0, 20) |

  @quirk
  Scenario Outline: Return under nonl, and the editing of cooked mode, are back after <call>
    Given the program calls noecho(); nonl()
    When the terminal sends "\n\r"
    Then <call> returns OK with ""
    And getch() returns 13
    When the program calls nl(); nocbreak()
    And the terminal sends "\nab{kcub1}\n"
    Then <call> returns OK with ""
    And getch() returns each of "a\n"

    Examples:
      | call         |
      | getnstr(9)   |
      | getn_wstr(9) |

  @quirk
  Scenario Outline: <call> leaves the screen's cursor alone in a window that has not changed
    Given the program calls wrefresh(w); move(5, 7); refresh()
    Then <call> blocks

    Examples:
      | call            |
      | wgetnstr(w, 9)  |
      | wgetn_wstr(w, 9) |

  @quirk
  Scenario Outline: The last row can be cleared after <call>
    When the terminal sends "ab\n"
    Then <call> returns OK with "ab"
    And wclrtoeol(w) returns OK
    And row 2 of w shows ""

    Examples:
      | call                     |
      | mvwgetnstr(w, 2, 0, 9)   |
      | mvwgetn_wstr(w, 2, 0, 9) |

  @quirk
  Scenario Outline: <call> draws a line again from the top row, however far its start has scrolled away
    Given the program calls scrollok(w, TRUE); wtimeout(w, 50)
    When the terminal sends "abcdefghijklm\x15z"
    Then <call> returns ERR with "z" after 50ms
    And row 0 of w shows "z"

    Examples:
      | call              |
      | wgetnstr(w, 20)   |
      | wgetn_wstr(w, 20) |
