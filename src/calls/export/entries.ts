// Decides for each scenario whether it is exported, and with which expected values.
import { InputError } from '../../files/errors.js';
import { EFFECT_FACETS, RESULT_FACETS } from '../../scenario/facets.js';
import { comparesStatedOnly, GLIBC_TAG } from '../../scenario/levels.js';
import type { Facet } from '../../scenario/observations.js';
import { type CompiledScenario, idOf, placeOf, USUAL_KIND } from '../../scenario/scenario.js';
import { isExtendedKey } from '../../scenario/values.js';
import { dialectOf, lacking, whyNotApplicable } from '../applicability.js';
import { compare, hasWideText } from '../compare.js';
import { forNormalKeypad } from '../normal-keypad.js';
import type { Declaration } from '../protocol/declaration.js';
import type { CallsRunner } from '../runner.js';
import type { Entry } from './c-file.js';
import type { Playable } from './c-scenario.js';
import { obstacleTo } from './real-time.js';

/** Where expected values come from. A scenario that has no recording is played to the oracle of `live`. */
export interface Sources {
  recorded: CallsRunner;
  live: CallsRunner;
  declaration: Declaration | undefined;
}

async function playableOf(
  scenario: CompiledScenario,
  { recorded, live, declaration }: Sources,
): Promise<Playable | string> {
  const { script, tags } = scenario;
  if (scenario.kind !== USUAL_KIND) return 'it makes no calls';
  const { reference } = await recorded.open();
  const lacks = declaration ? lacking(script, declaration) : [];
  const inapplicable = whyNotApplicable(tags, reference.patch, process.arch);
  if (inapplicable) return inapplicable.reason!;
  if (dialectOf(tags) !== 'ncurses') return `no oracle exists for ${dialectOf(tags)}`;
  if (script.expectations.some(({ allowed }) => isExtendedKey(allowed[0])))
    return 'C has no name for an extended key';
  if (lacks.length > 0) return `the subject lacks ${lacks.join(', ')}`;

  let expected = await reference.find(scenario);
  if ('outcome' in expected && expected.outcome !== 'unsupported')
    expected = await (await live.open()).reference.find(scenario);
  if ('outcome' in expected) return expected.reason ?? expected.outcome;
  const { description } = expected;
  const side = await expected.side();
  const { outcome, reason, details = [] } = compare(script, [side], description.lookUp);
  if (outcome !== 'match') throw new InputError([`${placeOf(scenario)}: ${reason}`, ...details].join('\n  '));

  const { trace } = side;
  const showsWideText = trace.observations.some(({ facets }) => hasWideText(facets));
  const isUtf8 = /^(?:C|POSIX)$|utf-?8/i.test(script.setup.environment.LC_ALL ?? '');
  if (!isUtf8 && script.expectations.some(({ facet }) => facet === 'screen'))
    return 'its screen is not in UTF-8';
  const effects = ((declaration?.observes ?? EFFECT_FACETS) as Facet[]).filter(
    (effect) =>
      (effect !== 'screen' || isUtf8) &&
      (effect !== 'text' || !showsWideText || !declaration?.features.includes('ascii-text')),
  );
  return (
    obstacleTo(script, trace, description) ?? {
      script,
      trace,
      description,
      normal: forNormalKeypad(script, description.terminfo, description.lookUp),
      compared: comparesStatedOnly(recorded.settings.level ?? 'all', tags)
        ? []
        : [...RESULT_FACETS, ...effects],
    }
  );
}

export async function entryOf(scenario: CompiledScenario, sources: Sources): Promise<Entry> {
  const id = idOf(scenario);
  return {
    id,
    played: await playableOf(scenario, sources),
    known: sources.recorded.context.known?.entries.get(id)?.reason,
    needsGlibc: scenario.tags.includes(GLIBC_TAG),
  };
}
