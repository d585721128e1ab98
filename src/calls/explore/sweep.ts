// One scenario for each terminal, which presses all its keys.
import { type Description, keysOf } from '../../engine/pty/description.js';
import { ScriptBuilder } from '../../scenario/builder.js';
import { quote } from '../../scenario/bytes.js';
import type { Script } from '../../scenario/script.js';

const OPENING = 'raw(); noecho(); nonl(); keypad(stdscr, TRUE)';
/** Just inside the default ESCDELAY, with margin enough for the real clock. */
const SPLIT_GAP_MS = 950;

export function sweepScript(description: Description): Script {
  const script = new ScriptBuilder();
  script.terminal(description.name);
  script.calls(`${OPENING}; timeout(2000)`);

  // Each write ends one split key, holds the next key whole, and starts that key again.
  const keys = keysOf(description).map(description.lookUp);
  let [rest, reads] = ['', 0];
  for (const [index, key] of keys.entries()) {
    const cut = key.length === 1 ? 0 : 1 + (index % (key.length - 1));
    script.send(rest + key + key.slice(0, cut), SPLIT_GAP_MS);
    rest = cut > 0 ? key.slice(cut) : '';
    // Where one key starts another, the bytes may come back singly.
    const clashes = keys.some((other) => other !== key && (other.startsWith(key) || key.startsWith(other)));
    reads += (clashes ? key.length : 1) * (cut > 0 ? 2 : 1);
  }
  if (rest) script.send(rest, SPLIT_GAP_MS);
  // One read more shows that nothing is left over.
  for (let i = 0; i <= reads; i++) script.calls('getch()');
  return script.finish();
}

/** A script that sends each key separately, whole and then split, so that one difference cannot disturb the next key. */
export function isolatedScript(description: Description): {
  script: Script;
  trials: { name: string; isSplit: boolean; from: number; to: number }[];
} {
  const script = new ScriptBuilder();
  const trials = [];
  script.terminal(description.name);
  script.calls(OPENING);
  for (const capability of keysOf(description)) {
    const key = description.lookUp(capability);
    for (const parts of [[key], ...(key.length > 1 ? [[key.slice(0, 1), key.slice(1)]] : [])]) {
      const from = script.actionCount;
      for (const [i, part] of parts.entries()) script.send(part, i * SPLIT_GAP_MS);
      script.calls('timeout(2000); getch(); timeout(0)');
      script.pass(2 * SPLIT_GAP_MS);
      script.calls('getch();'.repeat(key.length));
      const name = `${capability} ${quote(key)}${parts.length > 1 ? ', split' : ''}`;
      trials.push({ name, isSplit: parts.length > 1, from, to: script.actionCount });
    }
  }
  return { script: script.finish(), trials };
}
