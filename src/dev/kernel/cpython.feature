Feature: CPython's own tests pass under the supervisor
  They are in Debian's libpython3.11-testsuite. Give `run` this file and --timeout 60s.

  Scenario Outline: <module>
    Given the command "/usr/bin/python3 -m test <module>" is running
    When 3600s pass
    Then the screen shows "Tests result: SUCCESS"

    Examples:
      | module             |
      | test_signal        |
      | test_queue         |
      | test_epoll         |
      | test_poll          |
      | test_pty           |
      | test_sched         |
      | test_select        |
      | test_threadsignals |
      | test_wait4         |

  Scenario: test_threading, which aborts a child on purpose
    Given the command "/usr/bin/python3 -m test test_threading" is running
    When 3600s pass
    Then the screen shows "Tests result: SUCCESS"
    And a child was killed by SIGABRT
