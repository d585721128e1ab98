import { dialectOf } from '../calls/applicability.js';
import calls from '../calls/kind.js';
import { FAULTS, faultsNamed } from '../calls/subject/faults.js';
import { InputError } from '../files/errors.js';
import { Console } from '../report/console.js';
import { describeResult } from '../report/result-text.js';
import { contextFor } from '../run/kind.js';
import { withSession } from '../run/session.js';
import type { Settings } from '../run/settings.js';
import type { Result } from '../run/verdict/result.js';
import { isBundled, loadFeatureFiles } from '../scenario/features/feature-files.js';
import type { CompiledScenario } from '../scenario/scenario.js';
import { functionsCalled } from '../scenario/script.js';
import { type Flags, settingsOf } from './flags.js';
import { preflight } from './preflight.js';

function firstFailure(settings: Settings, scenarios: CompiledScenario[]): Promise<Result | undefined> {
  return withSession(settings, async (session) => {
    await (await session.runner(calls)).open();
    for (const scenario of scenarios) {
      const result = await session.judge(scenario);
      if (result.status === 'failed') return result;
    }
    return undefined;
  });
}

/** Scenarios whose title or calls share words with the fault's name come first. All are still played if none catches it. */
function likeliestFirst(fault: string, scenarios: CompiledScenario[]): CompiledScenario[] {
  const words = fault.split('-').filter((word) => word.length > 2);
  const scored = scenarios.map((scenario) => {
    const text = [scenario.title, ...functionsCalled(scenario.script)].join(' ').toLowerCase();
    return { scenario, shared: words.filter((word) => text.includes(word)).length };
  });
  return scored.sort((a, b) => b.shared - a.shared).map(({ scenario }) => scenario);
}

export async function faults(paths: string[], flags: Flags): Promise<number> {
  const console = new Console();
  if (flags.fault !== undefined) faultsNamed(flags.fault);
  const names = flags.fault ? [flags.fault] : Object.keys(FAULTS);
  if (flags.list) {
    console.line(names.join('\n'));
    return 0;
  }

  const files = loadFeatureFiles(paths);
  const settings = { ...settingsOf('replay', flags), fault: undefined, onlyBundled: files.every(isBundled) };
  const scenarios = await preflight(files, flags, contextFor(settings));
  const unseeded = await firstFailure(settings, scenarios);
  if (unseeded)
    throw new InputError(`the suite fails with no fault seeded: ${unseeded.id}\n${describeResult(unseeded)}`);
  console.line('The faultless subject passes.');

  // Only scenarios that the oracle has confirmed may catch a fault.
  const confirmed = scenarios.filter(({ tags }) => dialectOf(tags) === 'ncurses');
  const width = Math.max(...names.map((name) => name.length));
  const totals = { passed: 0, failed: 0, skipped: 0 };
  const lane = async () => {
    for (let fault; (fault = names.shift());) {
      const catcher = await firstFailure({ ...settings, fault }, likeliestFirst(fault, confirmed));
      const caught = catcher?.outcome === 'mismatch';
      totals[caught ? 'passed' : 'failed']++;
      const fate = caught
        ? `caught by ${catcher.id}`
        : catcher
          ? `BROKE THE SUBJECT: ${catcher.reason}`
          : 'SURVIVED';
      console.line(`${fault.padEnd(width)}  ${fate}`, caught ? undefined : 'red');
    }
  };
  await Promise.all(Array.from({ length: flags.parallel || 2 }, lane));
  console.totals(totals);
  return totals.failed > 0 ? 1 : 0;
}
