Feature: Bytes that are no character

  @quirk @edition-3 @glibc
  Scenario: A stray byte is echoed in an EUC-JP locale
    Given the environment has LC_ALL="ja_JP.EUC-JP"
    When the terminal sends "\xe2\x82\xac"
    Then getch() returns 226
    And mvwgetwch(stdscr, 0, 3) returns 130
    And the cursor is at 0, 4
