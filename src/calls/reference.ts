// What a subject is compared with: the live oracle, or recordings.
import type { Description } from '../engine/pty/description.js';
import type { Settings } from '../run/settings.js';
import { chooseVersion, storeForSuite } from '../run/store/choose.js';
import { findRecording } from '../run/store/lookup.js';
import type { Store } from '../run/store/store.js';
import type { Terminals } from '../run/terminals.js';
import type { Side } from '../run/verdict/comparison.js';
import type { Verdict } from '../run/verdict/result.js';
import { isBundled } from '../scenario/features/feature-files.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import type { Trace } from '../scenario/trace.js';
import { DEFAULT_PATCH } from '../terminal/dialects.js';
import { lacking } from './applicability.js';
import type { Implementation } from './implementation.js';
import { type Oracle, patchOf } from './oracle.js';
import type { Conditions } from './player/calls-part.js';
import { becauseOfCalls, OUR_LIBRARY } from './stored-text.js';

/** What a reference has for one scenario. */
export interface Expected {
  description: Description;
  side(): Promise<Side>;
  /** Plays the reference in real time, to check that the scenario can be judged on the real clock. */
  inRealTime?(guide: Trace): Promise<Side>;
}

export interface Reference {
  /** The reference's name in reports. */
  title: string;
  /** The version of ncurses; undefined if there are no recordings at all. */
  version: string | undefined;
  patch: number;
  /** The dialect that the reference follows. Default: ncurses. */
  dialect?: string;
  /** True for a live oracle that is linked against another C library than glibc. */
  hasOtherLibc?: boolean;
  /** The reference's behaviour for a scenario, or a verdict that says why there is none. */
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
      if (lacks.length > 0) return becauseOfCalls('referenceLacks', version, lacks);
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

/** A reference in which our library stands in for the oracle. */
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

/** `preferred` is the version to take if the user has asked for none. */
export function recordedReference(own: Store, settings: Settings, preferred?: string): Reference {
  const suite = () => storeForSuite(own, settings);
  const version = chooseVersion(own.versions().length > 0 ? own : suite(), settings.ncurses, preferred);
  return {
    title: version ? `recordings of ncurses ${version}` : 'no recordings',
    version,
    patch: version ? patchOf(version) : DEFAULT_PATCH,
    async find(scenario) {
      const store = isBundled(scenario) ? suite() : own;
      const recording = findRecording(store, version, scenario);
      if ('outcome' in recording) return recording;
      const { lacks, terminal, terminfo, trace, observes } = recording;
      if (lacks.length > 0) return becauseOfCalls('referenceLacks', version, lacks);
      return {
        description: store.description(terminal, terminfo),
        side: async () => ({ name: 'recording', trace, observes, tolerance: 0, isReference: true }),
      };
    },
  };
}
