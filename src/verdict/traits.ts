// What a scenario does, in few words each. Failures that share a trait which passes lack may have one cause.
import { type Bytes, fill, quote } from '../script/bytes.js';
import type { Call } from '../script/call.js';
import { signatureOf } from '../script/functions.js';
import { describeSetup, type Script, type TerminalEvent } from '../script/script.js';
import type { Observation, Trace } from '../script/trace.js';

/** getnstr for mvwgetnstr. */
export const familyOf = (name: string): string => name.replace(/^(?:mv)?w?(?=get(?:n?_w|n?str|ch|wch))/, '');

const EVENTS = { resize: 'a resize', signal: 'a signal', hangup: 'a hang-up', resume: 'fg' };

function ofEvent(event: TerminalEvent, lookUp: (capability: string) => Bytes): string[] {
  if (event.type !== 'send') return [`after ${EVENTS[event.type]}`];
  const bytes = fill(event.bytes, lookUp);
  if (/\x1b\[[<M]/.test(bytes)) return ['after a mouse report'];
  const odd = bytes.replace(/\x1b[^]*/, '\x1b').match(/[\0-\x1f\x7f]/g) ?? [];
  return [
    ...odd.map((byte) => `after ${quote(byte)} is typed`),
    ...(/[\x80-\xff]/.test(bytes) ? ['with input outside ASCII'] : []),
    ...(bytes.length > 100 ? ['with a long input'] : []),
  ];
}

function ofCall({ name }: Call, { action, facets, marks }: Observation, echoes: boolean): string[] {
  const { reads, args } = signatureOf(name);
  const exact = action.replace(/^\w+ = /, '').slice(0, 60);
  const calls = [
    `${familyOf(name)}(${args.length > 0 && !reads ? '…' : ''})`,
    ...(args.length > 0 ? [exact] : []),
  ];
  if (name !== familyOf(name)) calls.push(`${name}(…)`);
  if (!reads) return calls.map((call) => `after ${call}`);
  return [
    ...calls.map((call) => `in ${call}`),
    `where ${familyOf(name)}() should give ${(facets.with ?? facets.returns ?? '').slice(0, 30)}`,
    ...(echoes ? ['with echo on'] : []),
    ...(marks.at(-1)?.kind === 'timer' && facets.returns !== 'ERR' ? ['when a key is left unfinished'] : []),
  ];
}

/** The traits, and for each action how many have come about by its end. `trace` is the reference's. */
export function traitsOf(script: Script, trace: Trace, lookUp: (capability: string) => Bytes) {
  const traits = new Set(describeSetup(script.setup).map((step) => `when ${step.slice(0, 80)}`));
  let echoes = true;
  const counts = script.actions.map((action, index) => {
    const observation = trace.observations[index];
    if (action.type === 'event') for (const trait of ofEvent(action.event, lookUp)) traits.add(trait);
    if (action.type === 'call' && observation) {
      for (const trait of ofCall(action.call, observation, echoes)) traits.add(trait);
      if (/^(?:no)?echo$/.test(action.call.name)) echoes = action.call.name === 'echo';
    }
    return traits.size;
  });
  return { traits: [...traits], counts };
}
