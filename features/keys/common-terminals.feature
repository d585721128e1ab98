@edition-2 @quirk
Feature: The terminals in common use
  Their recorded descriptions also serve the keys command on a machine that lacks them.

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
