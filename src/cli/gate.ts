// What the commands that judge scenarios do before and after them.
import { basename } from 'node:path';
import type { Console } from '../report/console.js';
import type { About } from '../report/report.js';
import type { Session } from '../run/session.js';
import { unknown } from '../script/errors.js';
import { EFFECT_FACETS } from '../script/script.js';
import type { Result } from '../verdict/result.js';
import { clockOf } from '../verdict/timing.js';

/** Starts the programs, and says what will be compared with what. */
export async function announce(session: Session, console: Console): Promise<About> {
  const { settings } = session;
  if (settings.fault !== undefined) {
    const { FAULTS } = await import('../subject/faults.js');
    if (!Object.hasOwn(FAULTS, settings.fault)) throw unknown('fault', settings.fault, Object.keys(FAULTS));
  }
  const { tested, reference } = await session.open();
  const answer = await tested.declaration();
  const declaration = 'cause' in answer ? undefined : answer;
  const timing = await tested.timing();
  const about = {
    subject: declaration?.name || (settings.subject ?? 'the subject'),
    reference: reference.title,
    clock: clockOf(timing),
    uncompared: EFFECT_FACETS.filter((effect) => declaration?.observes.includes(effect) === false),
  };
  const remarks = [
    ...(timing.source === 'supervised' || timing.source === 'preloaded' ? [timing.source] : []),
    ...(timing.tolerance > 0 ? [`tolerance ${timing.tolerance}ms, margin ${timing.leastMargin}ms`] : []),
  ];
  const limits = remarks.length > 0 ? ` (${remarks.join(', ')})` : '';
  if (timing.notice) console.line(timing.notice);
  console.line(
    settings.mode === 'record'
      ? `Recording ${about.reference} in ${session.store.root}`
      : `Comparing ${about.subject} with ${about.reference} on the ${about.clock} clock${limits}`,
  );
  return about;
}

/** Gathers results as they come, and shows failures and progress. */
export class Tally {
  readonly results: Result[] = [];
  total = 0;
  private failed = 0;

  constructor(private readonly console: Console | undefined) {}

  add(result: Result): void {
    this.results.push(result);
    if (result.status === 'failed') {
      this.failed++;
      this.console?.failure(result);
    }
    this.console?.progress(this.results.length, this.total, this.failed);
  }
}

/** A failed result for each known failure that names no scenario. */
export function unmatchedEntries(
  { knownFailures, settings }: Session,
  exists: (id: string) => boolean,
): Result[] {
  const uri = settings.knownFailures ?? '';
  const reason = `this known failure matches no scenario; remove it from ${basename(uri)}, or correct it`;
  return [...knownFailures]
    .filter(([id]) => !exists(id))
    .map(([id, { line }]) => ({
      id,
      uri,
      line,
      topic: 'known failures',
      functions: [],
      status: 'failed',
      outcome: 'unmatched',
      reason,
      notTheSubject: true,
    }));
}
