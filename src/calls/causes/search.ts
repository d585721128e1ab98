// Finds the bugs behind a run's failures. What belongs to a bug is a difference, so one scenario can be in several.
//
// The search goes in rounds. A few open differences are shrunk, and each becomes a bug. Then every open difference is
// put to an experiment for each new bug, and belongs to it if:
// - the bug has a change, under which the reference gives the subject's value at that very place; or
// - it has none, and the scenario still shows the difference with nothing left in it but the bug's required steps.
// A difference after a wrong read follows from that read if it goes away without the earlier reads.
//
// Rounds overlap, but their bugs are taken in a fixed order, so neither the lanes nor their speed changes the outcome.
import pLimit from 'p-limit';
import { needsOwnProcess } from '../../engine/processes/startup-mode.js';
import type { Finding } from '../../report/causes.js';
import type { Settings } from '../../run/settings.js';
import type { FailedVerdict, Result } from '../../run/verdict/result.js';
import { groupBy } from '../../scenario/groups.js';
import type { Compile, CompiledScenario } from '../../scenario/scenario.js';
import { type Draft, draftOf, isRead, textOf } from '../../scenario/shrink/drafts.js';
import { withoutReads } from '../../scenario/shrink/typed-units.js';
import type { Symptom } from '../results.js';
import { accountFor, type Control } from './accounting.js';
import type { Change } from './changes.js';
import { Experiments, RunnerPool } from './experiments.js';
import { minimize } from './minimize.js';
import { type Bug, nameBug } from './naming.js';
import { lookFor, showsWhenNarrowed } from './reproduction.js';
import { narrowedTo } from './required-steps.js';
import { explains, isWrongRead, mayFollow, namesItsBug, signatureOfSymptom } from './symptom-kinds.js';
import { writeUp } from './write-up.js';

export interface FailedScenario {
  scenario: CompiledScenario;
  result: Result & FailedVerdict & { symptoms: Symptom[] };
}

/** One difference of one failure. */
export interface Member extends FailedScenario {
  symptom: Symptom;
  /** The bugs that account for it. It is open while there are none. */
  bugs: Bug[];
}

interface Case extends Member {
  /** The differences of the same failure before it. */
  earlier: Case[];
  /** How often it has been shrunk. */
  attempts: number;
  /** It has its bugs from an earlier difference. */
  follows?: boolean;
}

/** Differences that are being shrunk, each with the bug that comes of it. */
type Round = Promise<(readonly [Case, Bug | undefined])[]>;

export interface SearchPlan {
  settings: Settings;
  lanes: number;
  /** Scenarios on which a change is tested before it is believed. */
  controls: Control[];
  compile: Compile;
  onProgress(text: string): void;
  /** How many edits may be tried in shrinking one difference. */
  tries?: number;
}

/** Enough for a scenario of twenty steps; the median one takes about ten. */
const USUAL_TRIES = 60;
/** How many differences are shrunk in a round. */
const ROUND = 4;
/** While one round's bugs are tried on all differences, the next rounds keep the lanes busy. */
const ROUNDS_AT_ONCE = 3;
/** Slow differences gain by the bugs that others show. They start when so few quick ones are left that both end together. */
const LAST_QUICK = 24;
const MOST_ATTEMPTS = 2;
/** Past this many shrunk differences with one signature, the rest are listed by their signature. */
const MOST_SHRUNK = 24;
const MOST_HANGS_SHRUNK = 2;
/** How many bugs without a change a difference is tried against. */
const MOST_NARROWINGS = 3;

/** In a job or behind a pipe each play starts a process. */
const paceOf = ({ scenario }: Case) => (needsOwnProcess(scenario.script.setup) ? 'slow' : 'quick');
type Pace = ReturnType<typeof paceOf>;

const isOpen = ({ bugs }: Case) => bugs.length === 0;
/** Whether the reference can imitate all that follows from a difference. */
const hasChange = ({ bugs }: Case) => bugs.some(({ change }) => change && !change.recode);
/** A wrong time or mode is often another bug's, even beside a wrong read. So it is tried on each bug that is found later. */
const mayStandAlone = ({ symptom }: Case) => ['after', 'modes', 'termios'].includes(symptom.facet);
const isSource = (earlier: Case, { symptom }: Case) => mayFollow(earlier.symptom, symptom);

class Search {
  private bugs: Bug[] = [];
  /** For a bug without a change, the signatures of the differences that were shrunk to it. */
  private readonly signatures = new Map<Bug, Set<string>>();
  private readonly shrunk = new Map<string, number>();
  private readonly inShrinking = new Set<Case>();
  private readonly experiments = new Map<string | undefined, Experiments>();
  private readonly limit;
  private readonly controls: Control[];
  private readonly failures: Case[][];

  constructor(
    private readonly plan: SearchPlan,
    private readonly pool: RunnerPool,
    failures: FailedScenario[],
  ) {
    this.limit = pLimit(4 * plan.lanes);
    this.controls = plan.controls
      .filter(({ script }) => !needsOwnProcess(script.setup))
      .sort((a, b) => a.differences - b.differences || a.script.stated - b.script.stated);
    this.failures = failures.map((failure) => {
      const cases: Case[] = [];
      for (const symptom of failure.result.symptoms)
        cases.push({ ...failure, symptom, bugs: [], earlier: [...cases], attempts: 0 });
      return cases;
    });
  }

  async run(): Promise<Member[]> {
    // The commonest difference goes first and alone, as its bug may be in the way of all others.
    await this.goOnFrom(this.start(this.choose(1, 'quick')));
    await this.goOnFrom(this.retryRefuted());
    return this.failures.flat();
  }

  private async goOnFrom(first: Round) {
    const all = this.failures.flat();
    const [rounds, slowRounds] = [[first], [] as Round[]];
    for (let round; (round = rounds.shift() ?? slowRounds.shift());) {
      for (const [one, bug] of await round) {
        this.inShrinking.delete(one);
        if (bug) await this.accept(bug, one);
      }
      const due = this.failures.filter(([one]) => rounds.length === 0 || paceOf(one!) === 'quick');
      await this.limit.map(due, (cases) => this.settle(cases));
      const settled = all.filter((one) => !isOpen(one)).length;
      this.plan.onProgress(
        `Finding causes: ${settled} of ${all.length} differences, in ${this.pool.plays} runs`,
      );
      for (let chosen; rounds.length < ROUNDS_AT_ONCE && (chosen = this.choose(ROUND, 'quick')).length > 0;)
        rounds.push(this.start(chosen));
      const isLate = this.choose(LAST_QUICK, 'quick').length < LAST_QUICK;
      const slow = isLate ? this.choose(ROUND, 'slow') : [];
      if (slow.length > 0) slowRounds.push(this.start(slow));
    }
  }

  /** What refuted a change may have been a bug that was found later. */
  private retryRefuted(): Round {
    const refuted = this.bugs.filter(({ wasRefuted, isOfDialect }) => wasRefuted && !isOfDialect);
    return this.limit
      .map(refuted, async (bug) => {
        const again = await nameBug(this.experimentsFor(), bug, this.changes, this.controls);
        const origin = this.failures.flat().find(({ bugs }) => bugs.includes(bug));
        return origin && again.change ? [[origin, again] as const] : [];
      })
      .then((found) => found.flat());
  }

  private start(chosen: Case[]): Round {
    for (const one of chosen) this.inShrinking.add(one);
    const round = Promise.all(chosen.map(async (one) => [one, await this.discover(one)] as const));
    // An error is thrown when the round's turn comes.
    round.catch(() => {});
    return round;
  }

  experimentsFor(dialect?: string): Experiments {
    if (!this.experiments.has(dialect)) this.experiments.set(dialect, new Experiments(this.pool, dialect));
    return this.experiments.get(dialect)!;
  }

  private get changes(): Change[] {
    const all = this.bugs.flatMap(({ change }) => (change ? [...(change.variants ?? []), change] : []));
    return [...new Map(all.map((change) => [change.words, change])).values()];
  }

  /** The shortest open difference of each of the commonest signatures. Those of dialects come last. */
  private choose(count: number, pace: Pace): Case[] {
    const signaturesOf = (cases: Case[]) =>
      cases.filter((one) => paceOf(one) === pace).map(({ symptom }) => signatureOfSymptom(symptom));
    const busy = signaturesOf([...this.inShrinking]);
    const isAllowed = ({ symptom, attempts }: Case) =>
      attempts < MOST_ATTEMPTS &&
      !busy.includes(signatureOfSymptom(symptom)) &&
      (this.shrunk.get(signatureOfSymptom(symptom)) ?? 0) <
        (symptom.facet === 'hang' ? MOST_HANGS_SHRUNK : MOST_SHRUNK);
    const ready = this.failures
      .flat()
      .filter(
        (one) =>
          isOpen(one) &&
          paceOf(one) === pace &&
          isAllowed(one) &&
          !one.earlier.some((other) => isOpen(other) && isSource(other, one)),
      );
    const ofNcurses = ready.filter(({ result }) => !result.manual);
    const isDialectsTurn = ofNcurses.length === 0 && this.inShrinking.size === 0;
    const costOf = (one: Case) => 1000 * one.attempts + 10 * one.earlier.length + one.scenario.script.stated;
    const groups = [
      ...groupBy(isDialectsTurn ? ready : ofNcurses, ({ symptom }) => [signatureOfSymptom(symptom)]),
    ]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([signature, alike]) => ({ signature, alike: alike.sort((a, b) => costOf(a) - costOf(b)) }));
    // What is left of a signature that has been shrunk before is mostly several bugs, so these fill the round.
    const more = groups.flatMap(({ signature, alike }) =>
      this.shrunk.has(signature) && pace === 'quick' && alike[0]!.symptom.facet !== 'hang'
        ? alike.slice(1, 3)
        : [],
    );
    return [...groups.map(({ alike }) => alike[0]!), ...more].slice(0, count);
  }

  /** The scenario up to a difference. After a wrong read that no change imitates, the earlier reads are left out. */
  private draftOf(one: Case): Draft {
    const draft = draftOf(one.scenario.script, one.symptom.index);
    if (!this.wrongReadBefore(one)) return draft;
    const last = draft.actions.findLastIndex(({ type }) => type === 'call');
    return withoutReads(draft, (index) => index < last && isRead(draft.actions[index]!));
  }

  private wrongReadBefore(one: Case): Case | undefined {
    return one.earlier.find((other) => isWrongRead(other.symptom) && !hasChange(other));
  }

  private async discover(one: Case): Promise<Bug | undefined> {
    const [signature, known] = [signatureOfSymptom(one.symptom), this.changes];
    this.shrunk.set(signature, (this.shrunk.get(signature) ?? 0) + 1);
    one.attempts++;
    const experiments = this.experimentsFor(one.result.manual);
    const { tries = USUAL_TRIES } = this.plan;
    const shortest = await minimize(experiments, this.draftOf(one), one.symptom, known, tries);
    if (!shortest) return undefined;
    const bug = await nameBug(experiments, shortest, known, this.controls);
    if (bug.change) return bug;
    // At a level, or in a capture, only stated values are compared. So a difference may follow from one that was not listed.
    for (const root of shortest.earlier.filter((other) => mayFollow(other, shortest.symptom))) {
      const draft = draftOf(shortest.experiment.script, root.index);
      const deeper = await minimize(experiments, draft, root, known, tries);
      if (deeper) return nameBug(experiments, deeper, known, this.controls);
    }
    return bug;
  }

  private accountForExample({ experiment, symptom, isOfDialect }: Bug, changes: Change[]) {
    return isOfDialect ? undefined : accountFor(this.experimentsFor(), experiment.script, symptom, changes);
  }

  /** Adds a bug, unless one of the same round accounts for it. A new change reopens the bugs that it accounts for, and those without a change that it affects. */
  private async accept(found: Bug, origin: Case) {
    if ((await this.accountForExample(found, this.changes))?.fits) return;
    const { change } = found;
    if (change) {
      for (const bug of this.bugs.filter(({ key }) => key !== found.key)) {
        const account = await this.accountForExample(bug, [change, ...(change.variants ?? [])]);
        if (bug.change ? account?.fits : account?.changes.length) this.drop(bug);
        // A dialect's bug has no example to show, so it takes over that of a bug which it replaces.
        if (found.isOfDialect && account?.fits)
          this.bugs.push({ ...bug, key: found.key, change, version: undefined });
      }
      this.bugs.push(found);
      return void (await this.accountByChange(origin, [change]));
    }
    const isSameExample = (other: Bug) =>
      other.key === found.key && textOf(other.experiment.draft) === textOf(found.experiment.draft);
    let bug = this.bugs.find(isSameExample);
    for (const other of this.bugs)
      if (!bug && !other.change && (await this.isCaseOf(found, other))) bug = other;
    bug ??= found;
    if (bug === found) {
      for (const other of this.bugs) if (await this.isCaseOf(other, bug)) this.drop(other);
      this.bugs.push(bug);
    }
    const signatures = [origin.symptom, bug.symptom].map(signatureOfSymptom);
    this.signatures.set(bug, new Set([...(this.signatures.get(bug) ?? []), ...signatures]));
    if (!(await this.accountByChange(origin))) origin.bugs = [bug];
  }

  /** Whether a bug's example still fails in its way with nothing left but the required steps of a simpler bug. */
  private async isCaseOf(
    { change, experiment, symptom, isOfDialect, key }: Bug,
    simpler: Bug,
  ): Promise<boolean> {
    const isAlike =
      signatureOfSymptom(symptom) === signatureOfSymptom(simpler.symptom) && key !== simpler.key;
    const narrowed =
      !change &&
      !isOfDialect &&
      !simpler.isOfDialect &&
      isAlike &&
      symptom.facet !== 'hang' &&
      narrowedTo(simpler.experiment.draft, experiment.draft);
    return Boolean(
      narrowed &&
      (await showsWhenNarrowed(symptom, this.experimentsFor(), experiment.draft, narrowed, this.changes)),
    );
  }

  private drop(bug: Bug) {
    this.bugs = this.bugs.filter((other) => other !== bug);
    for (const one of this.failures.flat())
      if (one.bugs.includes(bug)) Object.assign(one, { bugs: [], attempts: 0 });
  }

  private async accountByChange(one: Case, known = this.changes): Promise<boolean> {
    const experiments = this.experimentsFor(one.result.manual);
    const { changes, fits } = await accountFor(experiments, one.scenario.script, one.symptom, known);
    if (fits) one.bugs = changes.map((change) => this.bugs.find(({ key }) => key === change.key)!);
    return fits;
  }

  /** Puts each open difference of one failure to the experiments. Those that were made before are answered from memory. */
  private async settle(cases: Case[]) {
    for (const one of cases) {
      if (this.inShrinking.has(one) || !(isOpen(one) || (one.follows && mayStandAlone(one)))) continue;
      const sources = one.earlier.filter((other) => isSource(other, one) && !hasChange(other));
      let follows = sources.find((other) => !isOpen(other) && explains(other.symptom, one.symptom));
      const isTried = !follows || mayStandAlone(one);
      one.follows = false;
      if (isTried && (await this.accountByChange(one))) continue;
      one.bugs = [];
      if (!follows && sources.some(isOpen)) continue;
      const [experiments, draft] = [this.experimentsFor(one.result.manual), this.draftOf(one)];
      if (!follows && sources.length > 0) {
        const alone = await lookFor(one.symptom, experiments, draft, this.changes);
        if (!alone || alone.earlier.some(isWrongRead)) follows = sources[0];
      }
      if (!follows || mayStandAlone(one)) one.bugs = await this.bugByNarrowing(one, experiments, draft);
      if (follows && isOpen(one)) Object.assign(one, { bugs: follows.bugs, follows: true });
    }
  }

  private async bugByNarrowing({ symptom }: Case, experiments: Experiments, draft: Draft): Promise<Bug[]> {
    let narrowings = MOST_NARROWINGS;
    for (const bug of this.bugs) {
      if (
        !this.signatures.get(bug)?.has(signatureOfSymptom(symptom)) ||
        (bug.isOfDialect && !experiments.dialect)
      )
        continue;
      if (namesItsBug(symptom)) return [bug];
      // Each experiment with a hang takes the whole of --timeout.
      const narrowed = symptom.facet !== 'hang' && narrowedTo(bug.experiment.draft, draft);
      if (!narrowed || narrowings-- <= 0) continue;
      if (await showsWhenNarrowed(symptom, experiments, draft, narrowed, this.changes)) return [bug];
    }
    return [];
  }
}

export async function searchForCauses(plan: SearchPlan, failures: FailedScenario[]): Promise<Finding[]> {
  const pool = new RunnerPool(plan.settings, plan.lanes);
  try {
    const search = new Search(plan, pool, failures);
    return await writeUp(await search.run(), search.experimentsFor(), plan.compile);
  } finally {
    await pool.close();
  }
}
