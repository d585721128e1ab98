Feature: Every key code
  The terminal conformance-keys (features/terminals) has every key capability.

  Background:
    Given the terminal is "conformance-keys"
    And the program calls cbreak(); noecho(); keypad(stdscr, TRUE)

  @documented
  Scenario Outline: <capability> is <key>
    When the terminal sends "{<capability>}"
    Then getch() returns <key> after 0ms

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

  @quirk
  Scenario: kmous is KEY_MOUSE, after the wait for a click
    When the terminal sends "{kmous}"
    Then getch() returns KEY_MOUSE after 166ms
    And keyname(KEY_MOUSE) returns "KEY_MOUSE"

  @documented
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

  @documented
  Scenario: has_key knows every key
    When the program calls has_key(KEY_DOWN); has_key(KEY_UP); has_key(KEY_LEFT); has_key(KEY_RIGHT)
    And the program calls has_key(KEY_HOME); has_key(KEY_BACKSPACE); has_key(KEY_F(0)); has_key(KEY_F(1))
    And the program calls has_key(KEY_F(2)); has_key(KEY_F(3)); has_key(KEY_F(4)); has_key(KEY_F(5))
    And the program calls has_key(KEY_F(6)); has_key(KEY_F(7)); has_key(KEY_F(8)); has_key(KEY_F(9))
    And the program calls has_key(KEY_F(10)); has_key(KEY_F(11)); has_key(KEY_F(12)); has_key(KEY_F(13))
    And the program calls has_key(KEY_F(14)); has_key(KEY_F(15)); has_key(KEY_F(16)); has_key(KEY_F(17))
    And the program calls has_key(KEY_F(18)); has_key(KEY_F(19)); has_key(KEY_F(20)); has_key(KEY_F(21))
    And the program calls has_key(KEY_F(22)); has_key(KEY_F(23)); has_key(KEY_F(24)); has_key(KEY_F(25))
    And the program calls has_key(KEY_F(26)); has_key(KEY_F(27)); has_key(KEY_F(28)); has_key(KEY_F(29))
    And the program calls has_key(KEY_F(30)); has_key(KEY_F(31)); has_key(KEY_F(32)); has_key(KEY_F(33))
    And the program calls has_key(KEY_F(34)); has_key(KEY_F(35)); has_key(KEY_F(36)); has_key(KEY_F(37))
    And the program calls has_key(KEY_F(38)); has_key(KEY_F(39)); has_key(KEY_F(40)); has_key(KEY_F(41))
    And the program calls has_key(KEY_F(42)); has_key(KEY_F(43)); has_key(KEY_F(44)); has_key(KEY_F(45))
    And the program calls has_key(KEY_F(46)); has_key(KEY_F(47)); has_key(KEY_F(48)); has_key(KEY_F(49))
    And the program calls has_key(KEY_F(50)); has_key(KEY_F(51)); has_key(KEY_F(52)); has_key(KEY_F(53))
    And the program calls has_key(KEY_F(54)); has_key(KEY_F(55)); has_key(KEY_F(56)); has_key(KEY_F(57))
    And the program calls has_key(KEY_F(58)); has_key(KEY_F(59)); has_key(KEY_F(60)); has_key(KEY_F(61))
    And the program calls has_key(KEY_F(62)); has_key(KEY_F(63)); has_key(KEY_DL); has_key(KEY_IL)
    And the program calls has_key(KEY_DC); has_key(KEY_IC); has_key(KEY_EIC); has_key(KEY_CLEAR)
    And the program calls has_key(KEY_EOS); has_key(KEY_EOL); has_key(KEY_SF); has_key(KEY_SR)
    And the program calls has_key(KEY_NPAGE); has_key(KEY_PPAGE); has_key(KEY_STAB); has_key(KEY_CTAB)
    And the program calls has_key(KEY_CATAB); has_key(KEY_ENTER); has_key(KEY_PRINT); has_key(KEY_LL)
    And the program calls has_key(KEY_A1); has_key(KEY_A3); has_key(KEY_B2); has_key(KEY_C1); has_key(KEY_C3)
    And the program calls has_key(KEY_BTAB); has_key(KEY_BEG); has_key(KEY_CANCEL); has_key(KEY_CLOSE)
    And the program calls has_key(KEY_COMMAND); has_key(KEY_COPY); has_key(KEY_CREATE); has_key(KEY_END)
    And the program calls has_key(KEY_EXIT); has_key(KEY_FIND); has_key(KEY_HELP); has_key(KEY_MARK)
    And the program calls has_key(KEY_MESSAGE); has_key(KEY_MOVE); has_key(KEY_NEXT); has_key(KEY_OPEN)
    And the program calls has_key(KEY_OPTIONS); has_key(KEY_PREVIOUS); has_key(KEY_REDO); has_key(KEY_REFERENCE)
    And the program calls has_key(KEY_REFRESH); has_key(KEY_REPLACE); has_key(KEY_RESTART); has_key(KEY_RESUME)
    And the program calls has_key(KEY_SAVE); has_key(KEY_SBEG); has_key(KEY_SCANCEL); has_key(KEY_SCOMMAND)
    And the program calls has_key(KEY_SCOPY); has_key(KEY_SCREATE); has_key(KEY_SDC); has_key(KEY_SDL)
    And the program calls has_key(KEY_SELECT); has_key(KEY_SEND); has_key(KEY_SEOL); has_key(KEY_SEXIT)
    And the program calls has_key(KEY_SFIND); has_key(KEY_SHELP); has_key(KEY_SHOME); has_key(KEY_SIC)
    And the program calls has_key(KEY_SLEFT); has_key(KEY_SMESSAGE); has_key(KEY_SMOVE); has_key(KEY_SNEXT)
    And the program calls has_key(KEY_SOPTIONS); has_key(KEY_SPREVIOUS); has_key(KEY_SPRINT); has_key(KEY_SREDO)
    And the program calls has_key(KEY_SREPLACE); has_key(KEY_SRIGHT); has_key(KEY_SRSUME); has_key(KEY_SSAVE)
    And the program calls has_key(KEY_SSUSPEND); has_key(KEY_SUNDO); has_key(KEY_SUSPEND); has_key(KEY_UNDO)
    Then has_key(KEY_MOUSE) returns TRUE

  @quirk
  Scenario: keyname names every key
    When the program calls keyname(KEY_DOWN); keyname(KEY_UP); keyname(KEY_LEFT); keyname(KEY_RIGHT)
    And the program calls keyname(KEY_HOME); keyname(KEY_BACKSPACE); keyname(KEY_F(0)); keyname(KEY_F(1))
    And the program calls keyname(KEY_F(2)); keyname(KEY_F(3)); keyname(KEY_F(4)); keyname(KEY_F(5))
    And the program calls keyname(KEY_F(6)); keyname(KEY_F(7)); keyname(KEY_F(8)); keyname(KEY_F(9))
    And the program calls keyname(KEY_F(10)); keyname(KEY_F(11)); keyname(KEY_F(12)); keyname(KEY_F(13))
    And the program calls keyname(KEY_F(14)); keyname(KEY_F(15)); keyname(KEY_F(16)); keyname(KEY_F(17))
    And the program calls keyname(KEY_F(18)); keyname(KEY_F(19)); keyname(KEY_F(20)); keyname(KEY_F(21))
    And the program calls keyname(KEY_F(22)); keyname(KEY_F(23)); keyname(KEY_F(24)); keyname(KEY_F(25))
    And the program calls keyname(KEY_F(26)); keyname(KEY_F(27)); keyname(KEY_F(28)); keyname(KEY_F(29))
    And the program calls keyname(KEY_F(30)); keyname(KEY_F(31)); keyname(KEY_F(32)); keyname(KEY_F(33))
    And the program calls keyname(KEY_F(34)); keyname(KEY_F(35)); keyname(KEY_F(36)); keyname(KEY_F(37))
    And the program calls keyname(KEY_F(38)); keyname(KEY_F(39)); keyname(KEY_F(40)); keyname(KEY_F(41))
    And the program calls keyname(KEY_F(42)); keyname(KEY_F(43)); keyname(KEY_F(44)); keyname(KEY_F(45))
    And the program calls keyname(KEY_F(46)); keyname(KEY_F(47)); keyname(KEY_F(48)); keyname(KEY_F(49))
    And the program calls keyname(KEY_F(50)); keyname(KEY_F(51)); keyname(KEY_F(52)); keyname(KEY_F(53))
    And the program calls keyname(KEY_F(54)); keyname(KEY_F(55)); keyname(KEY_F(56)); keyname(KEY_F(57))
    And the program calls keyname(KEY_F(58)); keyname(KEY_F(59)); keyname(KEY_F(60)); keyname(KEY_F(61))
    And the program calls keyname(KEY_F(62)); keyname(KEY_F(63)); keyname(KEY_DL); keyname(KEY_IL)
    And the program calls keyname(KEY_DC); keyname(KEY_IC); keyname(KEY_EIC); keyname(KEY_CLEAR)
    And the program calls keyname(KEY_EOS); keyname(KEY_EOL); keyname(KEY_SF); keyname(KEY_SR)
    And the program calls keyname(KEY_NPAGE); keyname(KEY_PPAGE); keyname(KEY_STAB); keyname(KEY_CTAB)
    And the program calls keyname(KEY_CATAB); keyname(KEY_ENTER); keyname(KEY_PRINT); keyname(KEY_LL)
    And the program calls keyname(KEY_A1); keyname(KEY_A3); keyname(KEY_B2); keyname(KEY_C1); keyname(KEY_C3)
    And the program calls keyname(KEY_BTAB); keyname(KEY_BEG); keyname(KEY_CANCEL); keyname(KEY_CLOSE)
    And the program calls keyname(KEY_COMMAND); keyname(KEY_COPY); keyname(KEY_CREATE); keyname(KEY_END)
    And the program calls keyname(KEY_EXIT); keyname(KEY_FIND); keyname(KEY_HELP); keyname(KEY_MARK)
    And the program calls keyname(KEY_MESSAGE); keyname(KEY_MOVE); keyname(KEY_NEXT); keyname(KEY_OPEN)
    And the program calls keyname(KEY_OPTIONS); keyname(KEY_PREVIOUS); keyname(KEY_REDO); keyname(KEY_REFERENCE)
    And the program calls keyname(KEY_REFRESH); keyname(KEY_REPLACE); keyname(KEY_RESTART); keyname(KEY_RESUME)
    And the program calls keyname(KEY_SAVE); keyname(KEY_SBEG); keyname(KEY_SCANCEL); keyname(KEY_SCOMMAND)
    And the program calls keyname(KEY_SCOPY); keyname(KEY_SCREATE); keyname(KEY_SDC); keyname(KEY_SDL)
    And the program calls keyname(KEY_SELECT); keyname(KEY_SEND); keyname(KEY_SEOL); keyname(KEY_SEXIT)
    And the program calls keyname(KEY_SFIND); keyname(KEY_SHELP); keyname(KEY_SHOME); keyname(KEY_SIC)
    And the program calls keyname(KEY_SLEFT); keyname(KEY_SMESSAGE); keyname(KEY_SMOVE); keyname(KEY_SNEXT)
    And the program calls keyname(KEY_SOPTIONS); keyname(KEY_SPREVIOUS); keyname(KEY_SPRINT); keyname(KEY_SREDO)
    And the program calls keyname(KEY_SREPLACE); keyname(KEY_SRIGHT); keyname(KEY_SRSUME); keyname(KEY_SSAVE)
    And the program calls keyname(KEY_SSUSPEND); keyname(KEY_SUNDO); keyname(KEY_SUSPEND); keyname(KEY_UNDO)
    Then keyname(KEY_F(63)) returns "KEY_F(63)"
