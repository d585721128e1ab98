// What the commands that judge scenarios do before and after them.
import { existsSync } from 'node:fs';
import { stalenessOf } from '../calls/build/recipe.js';
import { whileLocked, writeAtomically } from '../files/atomic.js';
import { readText } from '../files/text.js';
import { BASELINE } from '../run/store/format.js';
import type { Console } from '../report/console.js';
import { type About, exitStatusOf, inOrder, type Report } from '../report/report.js';
import { writeReproducers } from '../calls/export/write-reproducers.js';
import { summarise } from '../report/summary.js';
import { Session } from '../run/session.js';
import { EFFECT_FACETS } from '../scenario/facets.js';
import type { Failure } from '../scenario/failure.js';
import { NEWEST_PATCH } from '../terminal/dialects.js';
import { fingerprint } from '../run/verdict/difference-text.js';
import { parseKnownFailures, updateKnownFailures } from '../run/verdict/known-failures-text.js';
import type { KnownFailures } from '../run/verdict/known-failures.js';
import { type Result, runFailure } from '../run/verdict/result.js';
import { type Terms, termsOf } from '../run/verdict/terms.js';
import { clockOf } from '../calls/timing.js';
import { type Flags, wordsOfFlags } from './flags.js';

async function aboutCommands(session: Session, console: Console): Promise<About> {
  const { settings, commands, store } = session;
  const subject = `whole programs${commands.substitute ? ` over ${commands.substitute.name}` : ''}`;
  const live = commands.substitute ? 'the same programs as they are' : 'what their scenarios state';
  const [reference, clock] = [settings.mode === 'run' ? live : 'their recordings', await session.clock()];
  console.line(
    settings.mode === 'record'
      ? `Recording ${subject} in ${store.root}`
      : `Comparing ${subject} with ${reference} on the ${clock} clock`,
  );
  return {
    subject,
    reference,
    clock,
    uncompared: [],
    terms: { clock, unsupported: settings.failUnsupported ? 'fails' : 'skipped' },
  };
}

/** Starts the programs, and says what will be compared with what. */
export async function announce(session: Session, console: Console, hasCommands = false): Promise<About> {
  const about = await (session.settings.onlyCommands ? aboutCommands : aboutCalls)(session, console);
  const obstacle = hasCommands && (await session.commands.obstacleToExactTime());
  if (!obstacle) return about;
  const notice = `Whole programs are played in real time, with the real date and real random bytes: ${obstacle}.`;
  return { ...about, notices: [...(about.notices ?? []), notice] };
}

async function aboutCalls(session: Session, console: Console): Promise<About> {
  const { settings } = session;
  if (settings.fault !== undefined) (await import('../calls/subject/faults.js')).faultsNamed(settings.fault);
  const { tested, reference } = await session.open();
  const answer = await tested.declaration();
  const declaration = 'cause' in answer ? undefined : answer;
  const timing = await tested.timing();
  const stale = declaration?.linked ? stalenessOf(declaration.linked, settings.subject) : undefined;
  const about: About = {
    subject: declaration?.name || (settings.subject ?? 'the subject'),
    reference: reference.title,
    clock: clockOf(timing),
    uncompared: EFFECT_FACETS.filter((effect) => declaration?.observes.includes(effect) === false),
    notices: stale ? [stale] : undefined,
    terms:
      declaration &&
      termsOf(declaration, timing, {
        against: reference.version === BASELINE ? 'baseline' : 'ncurses',
        level: settings.level ?? 'all',
        unsupported: settings.failUnsupported ? 'fails' : 'skipped',
      }),
  };
  const remarks = [
    ...(timing.source === 'supervised' || timing.source === 'preloaded' ? [timing.source] : []),
    ...(timing.tolerance > 0 ? [`tolerance ${timing.tolerance}ms, margin ${timing.leastMargin}ms`] : []),
  ];
  const limits = remarks.length > 0 ? ` (${remarks.join(', ')})` : '';
  if (stale) console.line(stale, 'red');
  if (timing.notice) console.line(timing.notice);
  if (reference.patch > NEWEST_PATCH) {
    console.line(
      `${reference.title} is newer than the newest that this release knows (${NEWEST_PATCH}). Where it has changed, our library and the stated values will differ from it; replay does not depend on it.`,
      'red',
    );
  }
  console.line(
    settings.mode === 'record'
      ? `Recording ${reference.version === BASELINE ? `${about.subject} as a baseline` : about.reference} in ${session.store.root}`
      : `Comparing ${about.subject} with ${about.reference} on the ${about.clock} clock${limits}`,
  );
  return about;
}

/** The fields by which `merge` knows that reports are shards of one run. `ids` are those of the whole run. */
export function identityOf(
  command: string,
  ids: string[],
  known: KnownFailures | undefined,
  flags: Flags,
): Partial<About> {
  const { recordings, library, path, timeout } = flags;
  const pins = known && [
    known.edition,
    known.terms,
    [...known.entries].map(([id, { fails }]) => [id, fails]),
  ];
  return {
    ...(command !== 'record' && { command: [command, ...wordsOfFlags(flags)] }),
    ...(command === 'replay' && {
      accept: ['record', ...wordsOfFlags({ recordings, library, path, timeout })],
    }),
    selected: ids.length,
    selection: fingerprint(ids.join('\n')),
    knownFailures: pins && fingerprint(JSON.stringify(pins)),
    shard: flags.shard,
  };
}

/** Gathers results as they come, and shows progress. */
export class Tally {
  readonly results: Result[] = [];
  private failed = 0;

  constructor(
    private readonly console: Console | undefined,
    private readonly total: number,
    private readonly flags: Flags,
  ) {}

  /** Returns false if the run should stop. */
  add(result: Result): boolean {
    this.results.push(result);
    if (result.status === 'failed') {
      this.failed++;
      if (this.flags.allFailures) this.console?.failure(result);
    }
    this.console?.progress(this.results.length, this.total, this.failed);
    return !(this.flags.failFast && this.failed > 0);
  }
}

/** Whether the known failures that are read or written have an entry with an id. */
export function idsListed({ knownFailures, writeKnownFailures }: Flags): (id: string) => boolean {
  const paths = [knownFailures, writeKnownFailures].filter(
    (path) => path !== undefined && existsSync(path),
  ) as string[];
  const ids = new Set(paths.flatMap((path) => [...parseKnownFailures(readText(path), path).entries.keys()]));
  return (id) => ids.has(id);
}

/** Refuses a malformed file at once, and returns the function that updates it. */
export function knownFailuresWriter(path: string | undefined, console: Console) {
  const read = () => (path && existsSync(path) ? readText(path) : '');
  if (path) parseKnownFailures(read(), path);
  return (results: Result[], terms: Terms | undefined, gone: (id: string) => boolean): void => {
    if (!path) return;
    if (!terms)
      return console.line(`${path} is not written, as the subject never said what it can do.`, 'red');
    // Another shard may have written the file since this one began.
    whileLocked(path, () =>
      writeAtomically(path, updateKnownFailures(read(), path, { results: inOrder(results), terms, gone })),
    );
  };
}

/** A process that plays many scenarios may fail only as it ends, as under a leak checker. */
export function failuresAtExit(failures: (Failure | undefined)[]): Result[] {
  const failure = failures.find((one) => one?.kind === 'crash');
  if (!failure) return [];
  const reason = `the subject ${failure.cause}, ${failure.inProbe ? 'in a check that is no scenario' : 'at the end of the run'}`;
  return [
    runFailure('the end of the run', '.', 1, {
      outcome: 'crash',
      reason,
      details: [`its last output: ${failure.output}`],
    }),
  ];
}

/** Writes the reports and the summary, and returns the exit status. */
export function conclude(
  report: Report,
  writeReports: (report: Report) => void,
  console: Console,
  flags: Flags,
): number {
  writeReports(report);
  if (flags.reproducers) writeReproducers(flags.reproducers, report, !flags.failedIn, console);
  const jsonPath = flags.report?.find((path) => /\.json$/i.test(path));
  const scores = flags.scores
    ? 'functions'
    : flags.subject && report.scores.functions.length > 0
      ? 'topics'
      : undefined;
  summarise(console, report, { allFailures: flags.allFailures, scores, jsonPath });
  return exitStatusOf(report);
}
