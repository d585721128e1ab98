// Writes an entry as termcap, as far as reading keys and echoing them needs.
import { type Terminfo, withoutPadding } from './entry.js';
import { octalEscape } from './writing.js';

/** Each capability's two-letter code, from terminfo(5). */
const CODES = `
  bw:bw am:am xenl:xn km:km mir:mi msgr:ms xon:xo cols:co it:it lines:li colors:Co pairs:pa bel:bl cr:cr
  csr:cs clear:cl el:ce ed:cd cup:cm cud1:do home:ho civis:vi cub1:le cnorm:ve cuf1:nd cuu1:up dch1:dc
  dl1:dl blink:mb bold:md smcup:ti smir:im rev:mr smso:so smul:us sgr0:me rmcup:te rmir:ei rmso:se rmul:ue
  flash:vb il1:al kbs:kb ktbc:ka kclr:kC kctab:kt kdch1:kD kdl1:kL kcud1:kd krmir:kM kel:kE ked:kS kf0:k0
  kf1:k1 kf10:k; kf2:k2 kf3:k3 kf4:k4 kf5:k5 kf6:k6 kf7:k7 kf8:k8 kf9:k9 khome:kh kich1:kI kil1:kA
  kcub1:kl kll:kH knp:kN kpp:kP kcuf1:kr kind:kF kri:kR khts:kT kcuu1:ku rmkx:ke smkx:ks rmm:mo smm:mm
  rc:rc sc:sc ind:sf ri:sr ht:ta ka1:K1 ka3:K3 kb2:K2 kc1:K4 kc3:K5 kcbt:kB kbeg:@1 kcan:@2 kclo:@3
  kcmd:@4 kcpy:@5 kcrt:@6 kend:@7 kent:@8 kext:@9 kfnd:@0 khlp:%1 kmrk:%2 kmsg:%3 kmov:%4 knxt:%5 kopn:%6
  kopt:%7 kprv:%8 kprt:%9 krdo:%0 kref:&1 krfr:&2 krpl:&3 krst:&4 kres:&5 ksav:&6 kspd:&7 kund:&8 kBEG:&9
  kCAN:&0 kCMD:*1 kCPY:*2 kCRT:*3 kDC:*4 kDL:*5 kslt:*6 kEND:*7 kEOL:*8 kEXT:*9 kFND:*0 kHLP:#1 kHOM:#2
  kIC:#3 kLFT:#4 kMSG:%a kMOV:%b kNXT:%c kOPT:%d kPRV:%e kPRT:%f kRDO:%g kRPL:%h kRIT:%i kRES:%j kSAV:!1
  kSPD:!2 kUND:!3 kf11:F1 kf12:F2 kf13:F3 kf14:F4 kf15:F5 kf16:F6 kf17:F7 kf18:F8 kf19:F9 kf20:FA kf21:FB
  kf22:FC kf23:FD kf24:FE kf25:FF kf26:FG kf27:FH kf28:FI kf29:FJ kf30:FK kf31:FL kf32:FM kf33:FN kf34:FO
  kf35:FP kf36:FQ kf37:FR kf38:FS kf39:FT kf40:FU kf41:FV kf42:FW kf43:FX kf44:FY kf45:FZ kf46:Fa kf47:Fb
  kf48:Fc kf49:Fd kf50:Fe kf51:Ff kf52:Fg kf53:Fh kf54:Fi kf55:Fj kf56:Fk kf57:Fl kf58:Fm kf59:Fn kf60:Fo
  kf61:Fp kf62:Fq kf63:Fr kmous:Km
`
  .trim()
  .split(/\s+/)
  .map((pair) => pair.split(':') as [string, string]);

/** Termcap takes its parameters in order, and has no stack. Undefined if the string needs one. */
function withoutStack(value: string): string | undefined {
  const order = [...value.matchAll(/%p(\d)/g)].map(([, number]) => number).join('');
  const plain = value
    .replace(/%p\d%'(.)'%\+%c/g, '%+$1')
    .replace(/%p\d%c/g, '%.')
    .replace(/%p\d%0?([23]?)d/g, (_, width: string) => `%${width || 'd'}`);
  if (/%[^d23.+i%]/.test(plain) || !['', '1', '12', '21'].includes(order)) return undefined;
  return order === '21' ? `%r${plain}` : plain;
}

export function toTermcap(name: string, entry: Terminfo): string {
  const fields = CODES.flatMap(([capability, code]) => {
    const [number, string] = [entry.number(capability), entry.string(capability)];
    if (entry.flag(capability)) return code;
    if (number !== undefined) return `${code}#${number}`;
    const value = string && (capability.startsWith('k') ? string : withoutStack(withoutPadding(string)));
    // Leading digits would be read as padding.
    return value ? `${code}=${value.replace(/^[\d.]|[^!-~]|[\\^:]/g, octalEscape)}` : [];
  });
  return `${name}|${name} terminal:${fields.join(':')}:`;
}
