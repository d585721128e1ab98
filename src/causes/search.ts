// Finds the bugs behind a run's failures by experiment: first those that show first, then those hidden behind them.
import { playInLanes } from '../run/lanes.js';
import type { Settings } from '../run/settings.js';
import type { Finding } from '../verdict/causes.js';
import { groupBy } from '../verdict/groups.js';
import { signatureOfSymptom } from '../verdict/symptom-kinds.js';
import type { KnownBugs } from './inquiry.js';
import searching, { brokenBy, type FailedScenario, isFirst, type Lead } from './lane.js';

const isOfDialect = ({ result }: FailedScenario) => result.manual !== undefined;

export async function searchForCauses(
  settings: Settings,
  lanes: number,
  failures: FailedScenario[],
  onProgress: (text: string) => void,
  tries?: number,
): Promise<Finding[]> {
  const leads = failures
    .toSorted(
      (a, b) =>
        Number(isOfDialect(a)) - Number(isOfDialect(b)) ||
        a.scenario.script.stated - b.scenario.script.stated,
    )
    .flatMap((failure) => failure.result.symptoms.map((symptom) => ({ ...failure, symptom })));
  /** By the id of the scenario whose first difference it explains. */
  const firsts = new Map<string, Finding>();
  const hidden: Finding[] = [];
  const knownBySignature = new Map<string, KnownBugs>();
  let allRuns = 0;

  const showProgress = () =>
    onProgress(`Finding causes: ${firsts.size} of ${failures.length} failures, in ${allRuns} runs`);
  const take = (group: Lead[], finding: Finding | undefined) => {
    if (!finding) for (const id of brokenBy(group)) firsts.get(id)!.violates = [id];
    else if (finding.hidden) hidden.push(finding);
    else firsts.set(group[0]!.result.id, finding);
  };
  const first = await searching.open(settings);
  /** Leads with one signature are followed in order and apart from all others, so lanes do not change the outcome. */
  const follow = async (some: Lead[], split: (alike: Lead[]) => Lead[][]) => {
    const tasks = [...groupBy(some, ({ symptom }) => [signatureOfSymptom(symptom)])]
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([signature, alike]) => ({ groups: split(alike), known: knownBySignature.get(signature), tries }));
    const sharing = { maker: searching, settings, first, count: Math.max(1, Math.min(lanes, tasks.length)) };
    await playInLanes(sharing, tasks, ({ findings, known, runs }, { groups }) => {
      knownBySignature.set(signatureOfSymptom(groups[0]![0]!.symptom), known);
      groups.forEach((group, index) => take(group, findings[index]));
      allRuns += runs;
      showProgress();
      return true;
    });
  };
  try {
    showProgress();
    await follow(leads.filter(isFirst), (alike) => alike.map((lead) => [lead]));
    await follow(
      leads.filter((lead) => !isFirst(lead) && !isOfDialect(lead)),
      (alike) => [...groupBy(alike, ({ result }) => [firsts.get(result.id)!.key]).values()],
    );
  } finally {
    await first.close();
  }
  return [...firsts.values(), ...hidden];
}
