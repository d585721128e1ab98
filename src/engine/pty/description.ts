// A terminal's description, which the player hands to every program in a form that it can read.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unknown } from '../../files/errors.js';
import type { Bytes } from '../../scenario/bytes.js';
import { byObject } from '../../scenario/memo.js';
import { type Script, templatesOf } from '../../scenario/script.js';
import { KEY_CAPABILITIES } from '../../terminal/key-capabilities.js';
import { STRINGS } from '../../terminal/terminfo/capabilities.js';
import { parseTerminfo, type Terminfo } from '../../terminal/terminfo/entry.js';
import { toTermcap } from '../../terminal/terminfo/termcap.js';
import { toSource, withNumbersOf } from '../../terminal/terminfo/writing.js';
import { scratchFolder } from '../processes/scratch.js';

/** The forms of a terminal's description. `compiled16` has 16-bit numbers. `none` is for a port with xterm's keys built in. */
export const TERMINAL_FORMS = ['compiled', 'compiled16', 'source', 'termcap', 'none'] as const;
export type TerminalForm = (typeof TERMINAL_FORMS)[number];

export class Description {
  readonly terminfo: Terminfo;
  readonly digest: string;
  private paddings: { ending: Bytes; ms: number | undefined }[] | undefined;
  private readonly environments = new Map<TerminalForm, Record<string, string>>();

  constructor(
    readonly name: string,
    readonly data: Buffer,
  ) {
    this.terminfo = parseTerminfo(data);
    this.digest = createHash('sha256').update(data).digest('hex').slice(0, 12);
  }

  /** The names of the string capabilities that the terminal has. */
  capabilities(): string[] {
    const names = [...STRINGS.keys(), ...this.terminfo.extendedStrings.keys()];
    return names.filter((name) => this.terminfo.string(name) !== undefined);
  }

  /** What the terminal sends for a capability. terminfo stores NUL as 0x80. */
  readonly lookUp = (capability: string): Bytes => this.stored(capability).replaceAll('\x80', '\0');

  /** A capability as a C program would have it. */
  readonly stored = (capability: string): Bytes => {
    const bytes = this.terminfo.string(capability);
    if (bytes === undefined) throw unknown(`capability of ${this.name}`, capability, this.capabilities());
    return bytes;
  };

  /** Whether it has every capability that a script names. */
  canFill({ actions }: Script): boolean {
    return actions
      .flatMap(templatesOf)
      .flat()
      .every((piece) => typeof piece === 'string' || this.terminfo.string(piece.capability) !== undefined);
  }

  /** The variables that give this terminal to a program that reads such a form. */
  environment(form: TerminalForm): Record<string, string> {
    if (!this.environments.has(form)) this.environments.set(form, this.provide(form));
    return this.environments.get(form)!;
  }

  /** Whether a sleep of this length, straight after this output, is the padding that a capability asks for. */
  isPadding(ms: number, output: Bytes): boolean {
    this.paddings ??= this.capabilities().flatMap((name) =>
      [...this.stored(name).matchAll(/([^]*?)\$<([\d.]+)([*/]*)>/g)].map(
        ([, before = '', delay, kind = '']) => ({
          // The text after a capability's last parameter is constant, so it can be matched.
          ending: before.replace(/^[^]*%[:\d.]*[^]/, ''),
          ms: kind.includes('*') ? undefined : Math.floor(Number(delay)),
        }),
      ),
    );
    return (
      output !== '' &&
      this.paddings.some((padding) => (padding.ms ?? ms) === ms && output.endsWith(padding.ending))
    );
  }

  private provide(form: TerminalForm): Record<string, string> {
    if (form === 'termcap') return { TERMCAP: toTermcap(this.name, this.terminfo) };
    return { TERMINFO: form === 'source' ? toSource(this.name, this.terminfo) : this.install(form) };
  }

  private install(form: TerminalForm): string {
    const isOld = form === 'compiled16';
    const folder = join(scratchFolder(), isOld ? 'terminfo16' : 'terminfo', this.digest);
    mkdirSync(join(folder, this.name.charAt(0)), { recursive: true });
    const path = join(folder, this.name.charAt(0), this.name);
    // Another session's program may be reading the same entry.
    if (!existsSync(path)) writeFileSync(path, isOld ? withNumbersOf(2, this.data) : this.data);
    return folder;
  }
}

/** The keys that the line editor acts on come first, as `explore` presses the first keys most often. */
const FAVOURITES = ['kcuu1', 'kbs', 'kcub1', 'kcud1', 'kent', 'kf5', 'kdch1', 'kel'];

/** The terminal's key capabilities that have a string. */
export const keysOf = byObject((description: Description): string[] => {
  const isKey = (name: string) => KEY_CAPABILITIES.has(name) || name.startsWith('k');
  const names = [...FAVOURITES, ...description.capabilities().filter(isKey)];
  return [...new Set(names)].filter((name) => description.terminfo.string(name));
});
