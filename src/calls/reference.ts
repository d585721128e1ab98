// What a program is held to: the live oracle, or recordings.
import type { Conditions } from './player/calls-part.js';
import { Description } from '../engine/pty/description.js';
import { BASELINE, COMMANDS, type Recording } from '../run/store/format.js';
import { Store } from '../run/store/store.js';
import { editionOf } from '../scenario/levels.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import type { Trace } from '../scenario/trace.js';
import { loadFeatureFiles } from '../scenario/features/feature-files.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import { lacking } from './applicability.js';
import type { Side } from './compare.js';
import { because } from '../run/verdict/reasons.js';
import type { Verdict } from '../run/verdict/result.js';
import { OUR_LIBRARY } from '../run/verdict/terms.js';
import { Implementation } from './implementation.js';
import { type Oracle, patchOf } from './oracle.js';
import type { Settings } from '../run/settings.js';
import { Terminals } from '../run/terminals.js';

/** What a reference has for one scenario. */
export interface Expected {
  description: Description;
  side(): Promise<Side>;
  /** A live reference can show that real time is good enough for the scenario. */
  inRealTime?(guide: Trace): Promise<Side>;
}

export interface Reference {
  /** As reports name it. */
  title: string;
  /** Of ncurses; undefined if there are no recordings at all. */
  version: string | undefined;
  patch: number;
  /** Whose rules it follows. Default: ncurses'. */
  dialect?: string;
  /** It is a live oracle over another C library than glibc. */
  hasOtherLibc?: boolean;
  /** A verdict says why it has nothing. */
  find(scenario: CompiledScenario): Promise<Expected | Verdict>;
}

export function liveReference(oracle: Oracle, terminals: Terminals, settings: Settings): Reference {
  const { implementation, declaration, version } = oracle;
  const patch = patchOf(version);
  return {
    title: `ncurses ${version}`,
    version,
    patch,
    hasOtherLibc: declaration.features.includes('other-libc'),
    async find({ script }) {
      const lacks = lacking(script, declaration);
      if (lacks.length > 0) return because('referenceLacks', version, lacks);
      const description = await terminals.describe(script.setup.terminal);
      const conditions: Conditions = { description, patch, dialect: 'ncurses' };
      const inRealTime = async (guide: Trace) => ({
        ...(await implementation.play(
          script,
          { ...conditions, guide: Promise.resolve(guide) },
          await implementation.timing(),
        )),
        name: 'oracle on the real clock',
        isReference: true,
      });
      return {
        description,
        side: async () => ({ ...(await implementation.play(script, conditions)), isReference: true }),
        ...(settings.clock === 'real' && { inRealTime }),
      };
    },
  };
}

/** Our library in the place of an oracle. */
export function modelReference(
  model: Implementation,
  dialect: string,
  patch: number,
  terminals: Terminals,
): Reference {
  return {
    title: dialect === 'ncurses' ? OUR_LIBRARY : `our library's ${dialect} dialect`,
    version: undefined,
    patch,
    dialect,
    async find({ script }) {
      const description = await terminals.describe(script.setup.terminal);
      await model.declaration();
      const side = async () => ({
        ...(await model.play(script, { description, patch, dialect })),
        isReference: true,
      });
      return { description, side };
    },
  };
}

const FIRST_EDITION_WITH_BASELINES = 2;
const editionsRecorded = new Map<string, number>();

/** The latest edition of which a bundled scenario is there, or under which all were recorded, whatever the store says of itself. */
function editionRecorded(store: Store, version: string): number {
  const key = `${store.root} ${version}`;
  if (!editionsRecorded.has(key)) {
    const there = loadFeatureFiles([]).flatMap(({ scenarios }) =>
      scenarios.filter((one) => store.hasTitle(version, one)),
    );
    const noted = (version === BASELINE ? there : []).flatMap((one) => {
      const recording = store.readAny(version, one);
      return recording ? (recording.edition ?? 1) : [];
    });
    editionsRecorded.set(
      key,
      Math.max(noted.length > 0 ? Math.min(...noted) : 1, ...there.map(({ tags }) => editionOf(tags))),
    );
  }
  return editionsRecorded.get(key)!;
}

export function findRecording(
  store: Store,
  version: string | undefined,
  scenario: CompiledScenario,
): Recording | Verdict {
  const recording = version ? store.read(version, scenario) : 'missing';
  if (typeof recording !== 'string') return recording;
  const edition = editionOf(scenario.tags);
  // A store with recordings of a later edition than its edition.txt names has lost that file, and may have lost recordings too.
  if (
    version &&
    edition > Math.max(store.edition(version), version === BASELINE ? FIRST_EDITION_WITH_BASELINES : 1) &&
    editionRecorded(store, version) <= store.edition(version)
  )
    return because('laterEdition');
  const place = version
    ? `${version === BASELINE || version === COMMANDS ? 'the' : 'ncurses'} ${version} in ${store.root}`
    : store.root;
  return because(recording, place);
}

export function recordedReference(store: Store, version: string | undefined): Reference {
  return {
    title: version ? `recordings of ncurses ${version}` : 'no recordings',
    version,
    patch: version ? patchOf(version) : DEFAULT_PATCH,
    async find(scenario) {
      const recording = findRecording(store, version, scenario);
      if ('outcome' in recording) return recording;
      const { lacks, terminal, terminfo, trace, observes } = recording;
      if (lacks.length > 0) return because('referenceLacks', version, lacks);
      return {
        description: store.description(terminal, terminfo),
        side: async () => ({ name: 'recording', trace, observes, tolerance: 0, isReference: true }),
      };
    },
  };
}
