import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../steps/compile.js';
import { type FailedScenario, searchForCauses } from '../calls/causes/search.js';
import { Generator } from '../calls/explore/generator.js';
import { EVENT_KINDS } from '../calls/explore/sketch.js';
import calls from '../calls/kind.js';
import { patchOf } from '../calls/oracle.js';
import type { CallsRunner } from '../calls/runner.js';
import { provideLocale } from '../engine/binaries/locales.js';
import { writeAtomically } from '../files/atomic.js';
import { InputError, unknown } from '../files/errors.js';
import { Console } from '../report/console.js';
import { describeResult } from '../report/result-text.js';
import { playJobs } from '../run/loop.js';
import { withSession } from '../run/session.js';
import { digestOf } from '../run/store/lines.js';
import { slug } from '../run/store/store.js';
import type { Result } from '../run/verdict/result.js';
import { failuresAtExit } from '../run/verdict/run-failures.js';
import { writeFeature } from '../scenario/features/feature-text.js';
import { FUNCTIONS } from '../scenario/functions.js';
import { groupBy } from '../scenario/groups.js';
import { madeScenario } from '../scenario/scenario.js';
import { emptyScript } from '../scenario/script.js';
import { type Flags, inShard, settingsOf } from './flags.js';
import { announce } from './run-plan.js';

/** Differences that look alike before shrinking may still be different faults, so a few of each kind are shrunk. */
const SHRUNK_PER_KIND = 3;
const MOST_SHRUNK = 20;
/** A generated scenario is several times as long as a written one, and its failure is rare enough to be worth more tries. */
const SHRINKING_TRIES = 600;

const scenarioOf = (generator: Generator, line: number, { dialect }: Flags) =>
  madeScenario('explore', `scenario ${line}`, line, generator.script(line - 1), dialect);

function* scenariosOf(generator: Generator, count: number, flags: Flags) {
  for (let index = 0; index < count; index++)
    if (inShard(index, flags)) yield scenarioOf(generator, index + 1, flags);
}

/** Writes a feature file for each bug behind these failures, and returns how many. */
async function writeCauses(runner: CallsRunner, failures: FailedScenario[], flags: Flags, console: Console) {
  const { output = USUAL_OUTPUT, dialect } = flags;
  const isSlow = (await (await runner.open()).tested.timing()).source === 'real';
  // Only first differences are shrunk. Another seed may show a later difference as a first one.
  const firstSymptoms = failures.map(({ scenario, result }) => ({
    scenario,
    result: { ...result, manual: undefined, symptoms: result.symptoms.slice(0, 1) },
  }));
  const plan = { settings: runner.settings, lanes: 1, compile, onProgress: () => {} };
  const controls = failures.map(({ scenario }) => ({ script: scenario.script, differences: 1 }));
  const findings = await searchForCauses(
    { ...plan, controls, tries: isSlow ? 20 : SHRINKING_TRIES },
    firstSymptoms,
  );
  const causes = groupBy(findings, ({ key }) => [key]);
  for (const [first] of causes.values()) {
    const { title, example, shrunk, scenarios, answers } = first!;
    const { script } = failures.find(({ result }) => result.id === scenarios[0])!.scenario;
    const text = shrunk
      ? example
      : writeFeature('A difference that explore found', 'It could not be shrunk.', [
          { title, script, trace: (await runner.askOracle(script)).trace },
        ]);
    const path = join(output, `${slug(title.slice(0, 50))}-${digestOf(text).slice(0, 6)}.feature`);
    // The name holds a digest of the text, so a file that is there is this scenario, perhaps edited since.
    if (!existsSync(path)) writeAtomically(path, (dialect ? `@dialect-${dialect}\n` : '') + text);
    console.line(`FAILED ${scenarios[0]}: ${title}`, 'red');
    console.line([path, ...answers, ''].join('\n').replace(/^(?=.)/gm, '  '));
  }
  return causes.size;
}

const USUAL_OUTPUT = 'differences';
const LOCALES = ['en_US.ISO-8859-15', 'ja_JP.EUC-JP'];

function chosen<Name extends string>(kind: string, list: string | undefined, known: readonly Name[]): Name[] {
  const names = list?.split(',').map((name) => name.trim());
  const stranger = names?.find((name) => !known.includes(name as Name));
  if (stranger !== undefined) throw unknown(kind, stranger, known);
  return known.filter((name) => names?.includes(name) ?? true);
}

async function generatorFor(runner: CallsRunner, seed: number, flags: Flags): Promise<Generator> {
  const [{ tested }, oracle] = [await runner.open(), await runner.oracle()];
  const answer = await tested.declaration();
  // A subject that cannot shake hands fails every scenario, whatever it calls.
  const {
    calls: declared,
    starts,
    observes,
  } = 'cause' in answer ? { calls: ['getch'], starts: [], observes: [] as string[] } : answer;
  const isPlain = flags.calls !== undefined || flags.events !== undefined;
  const events = chosen('kind of event', flags.events, EVENT_KINDS).filter(
    (kind) => observes.includes('signals') || (kind !== 'signal' && kind !== 'hangup'),
  );
  if (events.length === 0)
    throw new InputError('no kind of event is left: the subject observes no signals, so it is sent none');
  const provided = await Promise.all(LOCALES.map((LC_ALL) => !isPlain && provideLocale({ LC_ALL })));
  const repertoire = {
    functions: chosen('function', flags.calls, [...FUNCTIONS.keys()]).filter(
      (name) => declared.includes(name) && oracle.declaration.calls.includes(name),
    ),
    events,
    wholeMasksOnly: patchOf(oracle.version) >= 20260404,
    starts: isPlain ? [] : starts.filter((start) => oracle.declaration.starts.includes(start)),
    locales: LOCALES.filter((_, i) => typeof provided[i] === 'object'),
  };
  return Generator.create(seed, repertoire, runner.terminals, 2 * (await tested.timing()).leastMargin || 1);
}

export function explore(_: string[], flags: Flags): Promise<number> {
  const { seed = 1, count = 1000, output = USUAL_OUTPUT } = flags;
  const console = new Console();
  return withSession(settingsOf('run', flags), async (session) => {
    const first = await session.runner(calls);
    await announce(session, [madeScenario('explore', '', 0, emptyScript())], console);
    const generator = await generatorFor(first, seed, flags);
    const totals = { passed: 0, failed: 0, skipped: 0 };
    const earliest = new Map<string, Result[]>();

    const share = Math.ceil(count / (flags.shard?.total ?? 1));
    const endings = await playJobs(
      session,
      { jobs: scenariosOf(generator, count, flags), kinds: [calls], cost: share },
      flags,
      ({ results }) => {
        const result = results[0]!;
        if (result.notTheSubject && result.status === 'failed') {
          // ncurses has faults of its own, and then there is nothing to compare with.
          if (result.outcome === 'error' && (!result.differences || result.atStart))
            throw new InputError(describeResult(result));
          console.line(`Skipped scenario ${result.line}: ${result.reason}`);
          result.status = 'skipped';
        }
        totals[result.status]++;
        console.progress(totals.passed + totals.failed + totals.skipped, share, totals.failed);
        if (result.status !== 'failed') return true;
        const alike = [...(earliest.get(result.kind ?? '') ?? []), result].sort((a, b) => a.line - b.line);
        earliest.set(result.kind ?? '', alike.slice(0, SHRUNK_PER_KIND));
        return !flags.failFast;
      },
    );

    const ranked = [...earliest.values()].flatMap((alike) => alike.map((result, rank) => ({ result, rank })));
    const failures = ranked
      .sort((a, b) => a.rank - b.rank || a.result.line - b.result.line)
      .slice(0, MOST_SHRUNK)
      .map(({ result }) => ({ result, scenario: scenarioOf(generator, result.line, flags) }));
    for (const { result } of failures) if (!result.symptoms) console.failure(result);
    const played = failures.filter((one): one is FailedScenario => one.result.symptoms !== undefined);
    if (played.length > 0)
      console.line(
        `Wrote ${await writeCauses(first, played, flags, console)} distinct difference(s) to ${output}, from seed ${seed}.`,
      );
    for (const result of failuresAtExit([await first.close(), ...endings])) {
      totals.failed++;
      console.failure(result);
    }
    if (totals.passed + totals.failed === 0)
      console.line('The subject played nothing, so this run proves nothing.');
    console.totals(totals);
    return totals.failed > 0 ? 1 : totals.passed > 0 || (flags.shard?.total ?? 1) > 1 ? 0 : 2;
  });
}
