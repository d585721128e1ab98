Feature: Every key code
  The terminal conformance-keys (features/terminals) has every key capability.

  Background:
    Given the terminal is "conformance-keys"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  Scenario Outline: <capability> is <key>
    When the terminal sends "{<capability>}"
    Then getch() returns <key> after 0ms
    And has_key(<key>) returns TRUE
    And keyname(<key>) returns "<key>"

    Examples:
      | capability | key           |
      | kcud1      | KEY_DOWN      |
      | kcuu1      | KEY_UP        |
      | kcub1      | KEY_LEFT      |
      | kcuf1      | KEY_RIGHT     |
      | khome      | KEY_HOME      |
      | kbs        | KEY_BACKSPACE |
      | kf0        | KEY_F(0)      |
      | kf1        | KEY_F(1)      |
      | kf2        | KEY_F(2)      |
      | kf3        | KEY_F(3)      |
      | kf4        | KEY_F(4)      |
      | kf5        | KEY_F(5)      |
      | kf6        | KEY_F(6)      |
      | kf7        | KEY_F(7)      |
      | kf8        | KEY_F(8)      |
      | kf9        | KEY_F(9)      |
      | kf10       | KEY_F(10)     |
      | kf11       | KEY_F(11)     |
      | kf12       | KEY_F(12)     |
      | kf13       | KEY_F(13)     |
      | kf14       | KEY_F(14)     |
      | kf15       | KEY_F(15)     |
      | kf16       | KEY_F(16)     |
      | kf17       | KEY_F(17)     |
      | kf18       | KEY_F(18)     |
      | kf19       | KEY_F(19)     |
      | kf20       | KEY_F(20)     |
      | kf21       | KEY_F(21)     |
      | kf22       | KEY_F(22)     |
      | kf23       | KEY_F(23)     |
      | kf24       | KEY_F(24)     |
      | kf25       | KEY_F(25)     |
      | kf26       | KEY_F(26)     |
      | kf27       | KEY_F(27)     |
      | kf28       | KEY_F(28)     |
      | kf29       | KEY_F(29)     |
      | kf30       | KEY_F(30)     |
      | kf31       | KEY_F(31)     |
      | kf32       | KEY_F(32)     |
      | kf33       | KEY_F(33)     |
      | kf34       | KEY_F(34)     |
      | kf35       | KEY_F(35)     |
      | kf36       | KEY_F(36)     |
      | kf37       | KEY_F(37)     |
      | kf38       | KEY_F(38)     |
      | kf39       | KEY_F(39)     |
      | kf40       | KEY_F(40)     |
      | kf41       | KEY_F(41)     |
      | kf42       | KEY_F(42)     |
      | kf43       | KEY_F(43)     |
      | kf44       | KEY_F(44)     |
      | kf45       | KEY_F(45)     |
      | kf46       | KEY_F(46)     |
      | kf47       | KEY_F(47)     |
      | kf48       | KEY_F(48)     |
      | kf49       | KEY_F(49)     |
      | kf50       | KEY_F(50)     |
      | kf51       | KEY_F(51)     |
      | kf52       | KEY_F(52)     |
      | kf53       | KEY_F(53)     |
      | kf54       | KEY_F(54)     |
      | kf55       | KEY_F(55)     |
      | kf56       | KEY_F(56)     |
      | kf57       | KEY_F(57)     |
      | kf58       | KEY_F(58)     |
      | kf59       | KEY_F(59)     |
      | kf60       | KEY_F(60)     |
      | kf61       | KEY_F(61)     |
      | kf62       | KEY_F(62)     |
      | kf63       | KEY_F(63)     |
      | kdl1       | KEY_DL        |
      | kil1       | KEY_IL        |
      | kdch1      | KEY_DC        |
      | kich1      | KEY_IC        |
      | krmir      | KEY_EIC       |
      | kclr       | KEY_CLEAR     |
      | ked        | KEY_EOS       |
      | kel        | KEY_EOL       |
      | kind       | KEY_SF        |
      | kri        | KEY_SR        |
      | knp        | KEY_NPAGE     |
      | kpp        | KEY_PPAGE     |
      | khts       | KEY_STAB      |
      | kctab      | KEY_CTAB      |
      | ktbc       | KEY_CATAB     |
      | kent       | KEY_ENTER     |
      | kprt       | KEY_PRINT     |
      | kll        | KEY_LL        |
      | ka1        | KEY_A1        |
      | ka3        | KEY_A3        |
      | kb2        | KEY_B2        |
      | kc1        | KEY_C1        |
      | kc3        | KEY_C3        |
      | kcbt       | KEY_BTAB      |
      | kbeg       | KEY_BEG       |
      | kcan       | KEY_CANCEL    |
      | kclo       | KEY_CLOSE     |
      | kcmd       | KEY_COMMAND   |
      | kcpy       | KEY_COPY      |
      | kcrt       | KEY_CREATE    |
      | kend       | KEY_END       |
      | kext       | KEY_EXIT      |
      | kfnd       | KEY_FIND      |
      | khlp       | KEY_HELP      |
      | kmrk       | KEY_MARK      |
      | kmsg       | KEY_MESSAGE   |
      | kmov       | KEY_MOVE      |
      | knxt       | KEY_NEXT      |
      | kopn       | KEY_OPEN      |
      | kopt       | KEY_OPTIONS   |
      | kprv       | KEY_PREVIOUS  |
      | krdo       | KEY_REDO      |
      | kref       | KEY_REFERENCE |
      | krfr       | KEY_REFRESH   |
      | krpl       | KEY_REPLACE   |
      | krst       | KEY_RESTART   |
      | kres       | KEY_RESUME    |
      | ksav       | KEY_SAVE      |
      | kBEG       | KEY_SBEG      |
      | kCAN       | KEY_SCANCEL   |
      | kCMD       | KEY_SCOMMAND  |
      | kCPY       | KEY_SCOPY     |
      | kCRT       | KEY_SCREATE   |
      | kDC        | KEY_SDC       |
      | kDL        | KEY_SDL       |
      | kslt       | KEY_SELECT    |
      | kEND       | KEY_SEND      |
      | kEOL       | KEY_SEOL      |
      | kEXT       | KEY_SEXIT     |
      | kFND       | KEY_SFIND     |
      | kHLP       | KEY_SHELP     |
      | kHOM       | KEY_SHOME     |
      | kIC        | KEY_SIC       |
      | kLFT       | KEY_SLEFT     |
      | kMSG       | KEY_SMESSAGE  |
      | kMOV       | KEY_SMOVE     |
      | kNXT       | KEY_SNEXT     |
      | kOPT       | KEY_SOPTIONS  |
      | kPRV       | KEY_SPREVIOUS |
      | kPRT       | KEY_SPRINT    |
      | kRDO       | KEY_SREDO     |
      | kRPL       | KEY_SREPLACE  |
      | kRIT       | KEY_SRIGHT    |
      | kRES       | KEY_SRSUME    |
      | kSAV       | KEY_SSAVE     |
      | kSPD       | KEY_SSUSPEND  |
      | kUND       | KEY_SUNDO     |
      | kspd       | KEY_SUSPEND   |
      | kund       | KEY_UNDO      |

  Scenario: kmous is KEY_MOUSE, after the wait for a click
    When the terminal sends "{kmous}"
    Then getch() returns KEY_MOUSE after 166ms
    And keyname(KEY_MOUSE) returns "KEY_MOUSE"

  Scenario Outline: <key> has no capability, and is decoded once it is defined
    Then has_key(<key>) returns FALSE
    When the program calls define_key("\e[99~", <key>)
    And the terminal sends "\e[99~"
    Then getch() returns <key> after 0ms
    And keyname(<key>) returns "<key>"

    Examples:
      | key        |
      | KEY_BREAK  |
      | KEY_SRESET |
      | KEY_RESET  |
      | KEY_RESIZE |
