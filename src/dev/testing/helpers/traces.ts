// Scripts and traces for tests of the comparisons, made without starting a process.
import { compile } from '../../../../steps/compile.js';
import { parseRecording } from '../../../run/store/format.js';
import { seal } from '../../../run/store/lines.js';
import { EFFECT_FACETS } from '../../../scenario/facets.js';
import { madeScenario } from '../../../scenario/scenario.js';
import { describeAction, describeSetup, emptyScript } from '../../../scenario/script.js';

export const scenarioOf = (texts, tags = []) =>
  compile({
    ...madeScenario('test', 'a scenario', 1, emptyScript()),
    tags,
    steps: texts.map((text, i) => ({ keyword: '*', text, line: i + 1, inBackground: false })),
  });

/** `observed` has, for each action in turn, the lines of a recording by their first word. */
export function sideOf(name, script, observed, { format = 1, failure, ...more } = {}) {
  const lines = [
    ...['feature f', 'scenario s', 'terminfo xterm 000000000000'],
    ...(format === 1 ? ['ncurses 6.4.20221231', 'observes'] : []),
    ...describeSetup(script.setup, true).map((step) => `given ${step}`),
    ...observed.flatMap((fields, i) => [
      `do 0 ${describeAction(script.actions[i])}`,
      ...Object.entries(fields).flatMap(([word, value]) =>
        value === undefined ? [] : `${word} ${value}`.split('\n'),
      ),
    ]),
  ];
  const { trace } = parseRecording(seal('recording', lines, format), 'a.rec');
  const played = { ...trace, ...(failure && { failure: { ...failure, output: '""' } }) };
  return {
    name,
    trace: played,
    real: played,
    observes: EFFECT_FACETS,
    tolerance: 0,
    isReference: name !== 'subject',
    ...more,
  };
}

/** The same lines, with some of one action's replaced. */
export const changed = (observed, index, fields) => observed.with(index, { ...observed[index], ...fields });

export const noCapability = (name) => {
  throw new Error(`no capability ${name}`);
};
