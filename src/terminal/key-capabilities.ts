// Which terminfo capability describes which key.
import * as codes from './key-codes.js';
import { KEY_F } from './keys.js';

// prettier-ignore
const NAMED = {
  kbs: codes.KEY_BACKSPACE, ktbc: codes.KEY_CATAB, kclr: codes.KEY_CLEAR, kctab: codes.KEY_CTAB,
  kdch1: codes.KEY_DC, kdl1: codes.KEY_DL, kcud1: codes.KEY_DOWN, krmir: codes.KEY_EIC,
  kel: codes.KEY_EOL, ked: codes.KEY_EOS, khome: codes.KEY_HOME, kich1: codes.KEY_IC, kil1: codes.KEY_IL,
  kcub1: codes.KEY_LEFT, kll: codes.KEY_LL, knp: codes.KEY_NPAGE, kpp: codes.KEY_PPAGE,
  kcuf1: codes.KEY_RIGHT, kind: codes.KEY_SF, kri: codes.KEY_SR, khts: codes.KEY_STAB,
  kcuu1: codes.KEY_UP, ka1: codes.KEY_A1, ka3: codes.KEY_A3, kb2: codes.KEY_B2, kc1: codes.KEY_C1,
  kc3: codes.KEY_C3, kcbt: codes.KEY_BTAB, kbeg: codes.KEY_BEG, kcan: codes.KEY_CANCEL,
  kclo: codes.KEY_CLOSE, kcmd: codes.KEY_COMMAND, kcpy: codes.KEY_COPY, kcrt: codes.KEY_CREATE,
  kend: codes.KEY_END, kent: codes.KEY_ENTER, kext: codes.KEY_EXIT, kfnd: codes.KEY_FIND,
  khlp: codes.KEY_HELP, kmrk: codes.KEY_MARK, kmsg: codes.KEY_MESSAGE, kmov: codes.KEY_MOVE,
  knxt: codes.KEY_NEXT, kopn: codes.KEY_OPEN, kopt: codes.KEY_OPTIONS, kprv: codes.KEY_PREVIOUS,
  kprt: codes.KEY_PRINT, krdo: codes.KEY_REDO, kref: codes.KEY_REFERENCE, krfr: codes.KEY_REFRESH,
  krpl: codes.KEY_REPLACE, krst: codes.KEY_RESTART, kres: codes.KEY_RESUME, ksav: codes.KEY_SAVE,
  kspd: codes.KEY_SUSPEND, kund: codes.KEY_UNDO, kBEG: codes.KEY_SBEG, kCAN: codes.KEY_SCANCEL,
  kCMD: codes.KEY_SCOMMAND, kCPY: codes.KEY_SCOPY, kCRT: codes.KEY_SCREATE, kDC: codes.KEY_SDC,
  kDL: codes.KEY_SDL, kslt: codes.KEY_SELECT, kEND: codes.KEY_SEND, kEOL: codes.KEY_SEOL,
  kEXT: codes.KEY_SEXIT, kFND: codes.KEY_SFIND, kHLP: codes.KEY_SHELP, kHOM: codes.KEY_SHOME,
  kIC: codes.KEY_SIC, kLFT: codes.KEY_SLEFT, kMSG: codes.KEY_SMESSAGE, kMOV: codes.KEY_SMOVE,
  kNXT: codes.KEY_SNEXT, kOPT: codes.KEY_SOPTIONS, kPRV: codes.KEY_SPREVIOUS, kPRT: codes.KEY_SPRINT,
  kRDO: codes.KEY_SREDO, kRPL: codes.KEY_SREPLACE, kRIT: codes.KEY_SRIGHT, kRES: codes.KEY_SRSUME,
  kSAV: codes.KEY_SSAVE, kSPD: codes.KEY_SSUSPEND, kUND: codes.KEY_SUNDO, kmous: codes.KEY_MOUSE,
};

export const KEY_CAPABILITIES: ReadonlyMap<string, number> = new Map([
  ...Object.entries(NAMED),
  ...Array.from({ length: 64 }, (_, n) => [`kf${n}`, KEY_F(n)] as const),
]);
