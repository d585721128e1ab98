// What each mode does with a scenario.
import type { Conditions } from '../player/playback.js';
import type { Store } from '../recording/store.js';
import type { CompiledScenario } from '../script/scenario.js';
import { describeAction, describeSetup, functionsCalled, type Script } from '../script/script.js';
import type { Trace } from '../script/trace.js';
import { dialectOf, lacking, unfitForRealClock, wrongVersion } from '../verdict/applicability.js';
import { compare, type Side } from '../verdict/compare.js';
import type { Verdict } from '../verdict/result.js';
import type { Contestant } from './contestant.js';
import type { Oracle } from './oracle.js';
import type { Settings } from './settings.js';
import type { Terminals } from './terminals.js';

/** The parties to a run. Each mode has those that it needs. */
export interface Court {
  settings: Settings;
  store: Store;
  terminals: Terminals;
  subject: Contestant | undefined;
  oracle: Oracle | undefined;
  /** The reference's version; undefined if there are no recordings at all. */
  version: string | undefined;
  patch: number;
}

const skipped = (reason: string): Verdict => ({ outcome: 'skipped', reason, notTheSubject: true });

function referenceLacks(version: string | undefined, names: string[]): Verdict {
  return {
    outcome: 'unsupported',
    reason: `ncurses ${version} lacks ${names.join(', ')}`,
    notTheSubject: true,
  };
}

export async function judge(court: Court, scenario: CompiledScenario): Promise<Verdict> {
  const { mode } = court.settings;
  const dialect = dialectOf(scenario.tags);
  const otherVersion = wrongVersion(scenario.tags, court.patch);
  if (otherVersion) return skipped(otherVersion);
  if (dialect === 'ncurses' && (mode === 'replay' || mode === 'verify'))
    return againstRecording(court, scenario);

  const description = await court.terminals.describe(scenario.script.setup.terminal);
  const conditions = { description, patch: court.patch, dialect };
  if (dialect !== 'ncurses') {
    return court.subject
      ? test(court, court.subject, scenario.script, conditions)
      : skipped(`no oracle exists for ${dialect}`);
  }
  return mode === 'record'
    ? record(court, scenario, conditions)
    : againstOracle(court, scenario.script, conditions);
}

async function againstOracle(court: Court, script: Script, conditions: Conditions): Promise<Verdict> {
  const { contestant, declaration, version } = court.oracle!;
  const lacks = lacking(script, declaration);
  if (lacks.length > 0) return referenceLacks(version, lacks);
  return test(court, court.subject!, script, conditions, () =>
    contestant.play(script, conditions, 'virtual', true),
  );
}

async function againstRecording(court: Court, scenario: CompiledScenario): Promise<Verdict> {
  const { store, version, patch } = court;
  const recording = version ? store.read(version, scenario) : 'missing';
  if (typeof recording === 'string') {
    const problem =
      recording === 'stale'
        ? 'its recording is stale: the steps have changed since'
        : 'its recording is missing';
    const place = version ? `ncurses ${version} in ${store.root}` : store.root;
    return {
      outcome: recording,
      reason: `${problem} (${place}); run "curses-conformance record"`,
      notTheSubject: true,
    };
  }
  if (recording.lacks.length > 0) return referenceLacks(version, recording.lacks);
  const conditions = {
    description: store.description(recording.terminal, recording.terminfo),
    patch,
    dialect: 'ncurses',
  };
  const side: Side = {
    name: 'recording',
    trace: recording.trace,
    observes: recording.observes,
    tolerance: 0,
    isReference: true,
  };
  return test(
    court,
    court.subject ?? court.oracle!.contestant,
    scenario.script,
    conditions,
    async () => side,
  );
}

/** With no `reference`, only the stated values are checked. */
async function test(
  court: Court,
  tested: Contestant,
  script: Script,
  conditions: Conditions,
  reference?: () => Promise<Side>,
): Promise<Verdict> {
  const check = (...sides: (Side | undefined)[]) =>
    compare(
      script,
      sides.filter((side) => side !== undefined),
      conditions.description.lookUp,
    );
  const declaration = await tested.declaration();
  if ('cause' in declaration) {
    const trace = { observations: [], margin: Infinity, failure: declaration };
    return check({ name: tested.name, trace, observes: [], tolerance: 0, isReference: false });
  }
  if (!reference && !declaration.dialects.includes(conditions.dialect)) {
    return skipped(
      `it is taken from the ${conditions.dialect} manual, and the ${tested.name} has no such dialect`,
    );
  }
  const lacks = lacking(script, declaration);
  if (lacks.length > 0)
    return { outcome: 'unsupported', reason: `the ${tested.name} lacks ${lacks.join(', ')}` };

  const hasVirtual = declaration.clocks.includes('virtual');
  if (court.settings.clock === 'virtual' && hasVirtual) {
    return check(...(await Promise.all([reference?.(), tested.play(script, conditions, 'virtual')])));
  }
  if (!declaration.clocks.includes('real'))
    return { outcome: 'unsupported', reason: `the ${tested.name} lacks the real clock` };
  if (!reference && !hasVirtual)
    return skipped('with no oracle, only the virtual clock can find its margins');

  // The virtual clock says what to expect, and whether real time can tell.
  const guide = await (reference?.() ?? tested.play(script, conditions, 'virtual'));
  const ofGuide = check(guide);
  if (ofGuide.outcome !== 'match') return ofGuide;
  const unfit = unfitForRealClock(guide.trace);
  if (unfit) return skipped(unfit);
  const guided = { ...conditions, guide: guide.trace };
  const checksOracle = reference && court.settings.mode === 'run' && court.settings.clock === 'real';
  const [side, oracle] = await Promise.all([
    tested.play(script, guided, 'real'),
    checksOracle && court.oracle?.contestant.play(script, guided, 'real', true),
  ]);
  const ofOracle = oracle ? check(guide, { ...oracle, name: 'oracle on the real clock' }) : ofGuide;
  return ofOracle.outcome === 'match'
    ? check(reference && guide, side)
    : { ...ofOracle, notTheSubject: true };
}

async function record(
  { store, oracle, settings }: Court,
  scenario: CompiledScenario,
  conditions: Conditions,
): Promise<Verdict> {
  const { contestant, declaration, version } = oracle!;
  const { script } = scenario;
  const { description } = conditions;
  if (store.has(version, scenario) && settings.missing) return skipped('it is already recorded');

  const lacks = functionsCalled(script).filter((name) => !declaration.calls.includes(name));
  let verdict = referenceLacks(version, lacks);
  let trace: Trace;
  if (lacks.length > 0) {
    trace = {
      observations: script.actions.map((action) => ({
        action: describeAction(action),
        at: 0,
        marks: [],
        facets: {},
      })),
      margin: Infinity,
    };
  } else {
    const side = await contestant.play(script, conditions, 'virtual', true);
    verdict = compare(script, [side], description.lookUp);
    if (verdict.outcome !== 'match') return verdict;
    trace = side.trace;
  }
  const about = {
    feature: scenario.feature,
    scenario: scenario.title,
    terminal: description.name,
    terminfo: description.digest,
  };
  const setup = describeSetup(script.setup, true);
  store.write(
    scenario,
    { ...about, ncurses: version, setup, observes: declaration.observes, lacks, trace },
    description,
  );
  return verdict;
}
