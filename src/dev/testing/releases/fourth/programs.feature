Feature: A project's programs

  Scenario: It greets
    Given the command "printf '\033[1m%s\033[m\n' "$(cat $START_DIR/word)"; read name; echo $name >out" is running
    When the terminal sends "you\r"
    Then the file "out" holds "you\n"

  Scenario: It states its word
    Given the command "cat $START_DIR/word" is running
    Then the screen shows "hello"

  @needs-no-such-program
  Scenario: It needs a program
    Given the command "no-such-program" is running
