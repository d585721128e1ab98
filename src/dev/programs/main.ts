// npm run programs [NAME…]: captures Debian's programs from the typed logs, and writes features/programs/.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runFromLog } from '../../calls/capture/from-log.js';
import { scenarioOfRun } from '../../calls/capture/program.js';
import { withRunner } from '../../calls/runner.js';
import { scratchFolder } from '../../engine/processes/scratch.js';
import { shellWord } from '../../engine/processes/shell.js';
import { parseAsciicast } from '../../engine/typing/asciicast.js';
import { packagePath } from '../../files/package-root.js';
import { readText } from '../../files/text.js';
import { DEFAULT_SETTINGS } from '../../run/settings.js';
import { type PlayedScript, writeFeature } from '../../scenario/features/feature-text.js';
import { PROGRAM_TAG } from '../../scenario/levels.js';

/** Each program's typed input, by the name of its log. */
const INPUTS = {
  typing: 'Typing',
  arrows: 'Arrows and paging',
  modified: 'Modified keys',
  escape: 'Escape and Alt',
  mouse: 'Mouse',
  resize: 'Resize',
};
const TAGS = [PROGRAM_TAG, '@quirk', '@edition-3'];
/** ncurses 6.6 gives these programs other mouse events. */
const BEFORE_NEW_MOUSE = ['htop mouse', 'nnn mouse'];

/** Each runs in a folder of its own, which is its home too and holds the file `text`. Its package has its name. */
const PROGRAMS: Record<string, [command: string, without?: string]> = {
  calcurse: ['calcurse -q', 'mouse'],
  dialog: ['dialog --inputbox name 10 40'],
  hexedit: ['hexedit text', 'mouse'],
  htop: ['htop --readonly'],
  lynx: ['lynx -use_mouse -localhost text'],
  nano: ['nano --mouse text'],
  ncdu: ['ncdu -0 .', 'mouse'],
  nnn: ['mkdir -p a/b/c a/d && exec nnn -R a'],
  python3: [`/usr/bin/python3 ${shellWord(packagePath('src/dev/programs/editor.py'))}`],
  sc: ['sc', 'mouse resize'],
  tig: [
    'git init -q && git -c user.name=n -c user.email=e commit -q --allow-empty -m m && echo "set mouse = yes" >.tigrc && exec tig',
  ],
  vifm: ['vifm', 'mouse'],
};

await withRunner({ ...DEFAULT_SETTINGS, mode: 'record' }, async (runner) => {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PROGRAMS)) {
    const [command, without] = PROGRAMS[name]!;
    const scenarios: PlayedScript[] = [];
    for (const [log, title] of Object.entries(INPUTS).filter(([log]) => !without?.includes(log))) {
      const path = packagePath(`src/dev/programs/logs/${log}.cast`);
      const typed = parseAsciicast(readText(path), path);
      const description = await runner.terminals.describe(typed.terminal!);
      const home = mkdtempSync(join(scratchFolder(), 'home-'));
      writeFileSync(join(home, 'text'), 'a line of text\n'.repeat(100));
      const inHome = `cd ${shellWord(home)} && export HOME="$PWD" && unset XDG_CONFIG_HOME XDG_DATA_HOME && ${command}`;
      const run = await runFromLog(inHome, typed, description, console.error);
      const { stop, ...played } = await scenarioOfRun(run, description, typed, runner);
      if (stop) console.error(`${name}, ${log}: it ends early, as ${stop}`);
      scenarios.push({
        title,
        tags: [
          ...TAGS,
          ...(BEFORE_NEW_MOUSE.includes(`${name} ${log}`)
            ? ['@before-20250913', '@undefined-since-20260404']
            : []),
        ],
        ...played,
      });
    }
    const about = `The input calls of ${name} from Debian 12, and what they returned. Written by "npm run programs".`;
    writeFileSync(packagePath(`features/programs/${name}.feature`), writeFeature(name, about, scenarios));
  }
});
