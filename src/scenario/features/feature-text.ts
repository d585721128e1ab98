// Writes scripts as a feature file, stating the values that the oracle gave.
import { asText } from '../bytes.js';
import { formatCall } from '../call.js';
import { signatureOf } from '../functions.js';
import { PROGRAM_TAG } from '../levels.js';
import { BLOCKS, type Observed } from '../observations.js';
import { tidy } from '../scenario.js';
import { describeAction, describeSetup, type Script } from '../script.js';
import { describeReturn, type Trace } from '../trace.js';

export interface PlayedScript {
  title: string;
  script: Script;
  trace: Trace;
  /** Steps of the start state that change nothing, and that a reader must know. */
  opening?: string[];
  /** Steps that state effects at the end. */
  closing?: string[];
  tags?: string[];
  /** The step that each look at the screen is written as, by the index of its action. */
  looks?: Map<number, string>;
}

type Keyword = 'Given' | 'When' | 'Then';
const CALLS = 'the program calls ';
const LONGEST_STEP = 100;

/** The end of the step that states how a process has ended. */
export const stepOfExit = (exit: Observed['exit']): string =>
  exit === 'running'
    ? 'has not exited'
    : exit.signal
      ? `was killed by ${exit.signal}`
      : `has exited with ${exit.status}`;

function stepsOf({ script, trace, tags, looks, opening = [] }: PlayedScript): [Keyword, string][] {
  const statesInputOnly = tags?.includes(PROGRAM_TAG);
  const steps = [...describeSetup(script.setup), ...opening].map((text): [Keyword, string] => [
    'Given',
    text,
  ]);
  for (const [index, action] of script.actions.slice(0, script.stated).entries()) {
    const { facets } = trace.observations[index]!;
    const last = steps.at(-1);
    if (action.type === 'screen') {
      steps.push(['Then', looks!.get(index)!]);
      continue;
    }
    if (action.type === 'poll') {
      steps.push(['Then', `the terminal has ${facets.waiting ? '' : 'no '}input waiting`]);
      continue;
    }
    if (action.type === 'exit') {
      steps.push(['Then', `the program ${stepOfExit(facets.exit!)}`]);
      continue;
    }
    if (action.type === 'call' && facets.returns === undefined) {
      steps.push(['When', CALLS + formatCall(action.call)]);
      continue;
    }
    if (action.type !== 'call') {
      steps.push(['When', looks ? asText(describeAction(action)) : describeAction(action)]);
      continue;
    }
    const [call, signature] = [formatCall(action.call), signatureOf(action.call.name)];
    const reads = signature.reads ?? signature.sleeps;
    if (facets.returns === BLOCKS) return [...steps, ['Then', `${call} ${BLOCKS}`]];
    const isTelling = statesInputOnly
      ? action.call.name === 'getmouse'
      : facets.returns !== 'OK' || facets.with !== undefined || index === script.stated - 1;
    if (reads || isTelling) {
      steps.push([
        'Then',
        `${call} ${describeReturn(facets)}${reads && !statesInputOnly ? ` after ${facets.after}ms` : ''}`,
      ]);
    } else if (last?.[1].startsWith(CALLS) && last[1].length + call.length < LONGEST_STEP)
      last[1] += `; ${call}`;
    else steps.push([!last || last[0] === 'Given' ? 'Given' : 'When', CALLS + call]);
  }
  return steps;
}

export function writeFeature(title: string, description: string, scenarios: PlayedScript[]): string {
  const blocks = scenarios.map((scenario) => {
    const closing = (scenario.closing ?? []).map((text): [Keyword, string] => ['Then', text]);
    const steps = [...stepsOf(scenario), ...closing].map(
      ([keyword, text], i, all) => `    ${all[i - 1]?.[0] === keyword ? 'And' : keyword} ${text}\n`,
    );
    return `\n${scenario.tags ? `  ${scenario.tags.join(' ')}\n` : ''}  Scenario: ${tidy(scenario.title)}\n${steps.join('')}`;
  });
  return `Feature: ${tidy(title)}\n  ${tidy(description)}\n${blocks.join('')}`;
}
