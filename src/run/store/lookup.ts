// Finds a scenario's recording, or says why there is none.
import { loadFeatureFiles } from '../../scenario/features/feature-files.js';
import { editionOf } from '../../scenario/levels.js';
import type { CompiledScenario } from '../../scenario/scenario.js';
import { because } from '../verdict/reasons.js';
import type { Verdict } from '../verdict/result.js';
import { BASELINE, type Recording } from './format.js';
import type { Store } from './store.js';

const FIRST_EDITION_WITH_BASELINES = 2;
const editionsRecorded = new Map<string, number>();

/** The edition that the recordings themselves show, which does not depend on the store's edition.txt. */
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
  return because(recording, store.root, version);
}
