Feature: The terminals in common use
  Their recorded descriptions also serve the keys command on a machine that lacks them.

  @edition-2 @quirk
  Scenario Outline: The up arrow of <terminal>
    Given the terminal is "<terminal>"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "{kcuu1}"
    Then getch() returns KEY_UP after 0ms

    Examples:
      | terminal        |
      | xterm           |
      | tmux            |
      | screen-256color |
      | rxvt-unicode    |
      | putty           |
      | kitty           |
      | alacritty       |
      | foot            |
      | wezterm         |

  @standard @id-observed
  Scenario: The Linux console's arrow is a key
    Given the terminal is "linux"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\e[A"
    Then getch() returns KEY_UP after 0ms

  @documented @id-observed
  Scenario: Backspace follows the terminal's kbs
    Given the terminal is "vt100"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)
    When the terminal sends "\x08\x7f"
    Then getch() returns KEY_BACKSPACE after 0ms
    And getch() returns 127 after 0ms
