// Generates scenarios from a seed, using only a given set of functions.
import fc from 'fast-check';
import type { Description } from '../../engine/pty/description.js';
import { InputError } from '../../files/errors.js';
import type { Terminals } from '../../run/terminals.js';
import { FUNCTIONS } from '../../scenario/functions.js';
import type { Script } from '../../scenario/script.js';
import { sketches } from './any-sketch.js';
import { realise } from './realise.js';
import type { Repertoire, Sketch } from './sketch.js';

/** All are in Debian's ncurses-base. Those that a machine lacks are left out. */
const USUAL_TERMINALS = [
  'xterm-256color',
  'linux',
  'vt100',
  'vt220',
  'screen',
  'tmux-256color',
  'rxvt',
  'xterm-color',
  'vt52',
  'ansi',
  'cons25',
];

export class Generator {
  private readonly sketches: fc.Arbitrary<Sketch>;

  private constructor(
    private readonly seed: number,
    private readonly repertoire: Repertoire,
    private readonly descriptions: Map<string, Description>,
    private readonly edge: number,
  ) {
    this.sketches = sketches(repertoire, [...descriptions.keys()]);
  }

  static async create(
    seed: number,
    repertoire: Repertoire,
    terminals: Terminals,
    edge = 1,
  ): Promise<Generator> {
    if (!repertoire.functions.some((name) => FUNCTIONS.get(name)?.reads))
      throw new InputError('no call that reads is declared and chosen; getch is enough');
    const descriptions = new Map<string, Description>();
    for (const [index, name] of USUAL_TERMINALS.entries()) {
      try {
        descriptions.set(name, await terminals.describe(name));
      } catch (error) {
        if (index === 0 || !(error instanceof InputError)) throw error;
      }
    }
    return new Generator(seed, repertoire, descriptions, edge);
  }

  /** Scenario `index` depends on nothing but the seed and the index. */
  script(index: number): Script {
    const seed = (Math.imul(this.seed, 0x9e3779b1) + Math.imul(index + 1, 0x85ebca6b)) | 0;
    const sketch = fc.sample(this.sketches, { seed, numRuns: 1, unbiased: true })[0]!;
    return realise(sketch, this.descriptions.get(sketch.terminal)!, this.repertoire, this.edge);
  }
}
