// C that asks the library's header which calls it has, so that a scenario is skipped only for what is really missing.
import { expressionOf, FUNCTIONS, signatureOf } from '../../scenario/functions.js';
import { functionsCalled, type Script } from '../../scenario/script.js';
import { constantsIn } from './c-text.js';

/** A call with harmless arguments, and the name of the C function that it calls. */
function sampleOf(name: string): { call: string; callee: string } {
  const zeros = signatureOf(name).args.map(() => '0');
  const call = expressionOf(name, zeros).replace(/&old|&event|&\(MEVENT\)\{.*\}/, '0');
  return { call, callee: /(\w+)\(/.exec(call)![1]! };
}

const samplesOf = (script: Script) =>
  functionsCalled(script)
    .filter((name) => !signatureOf(name).isVariable)
    .map(sampleOf);

/** Defines HAS_name for each function that the scripts call. */
export function presenceTests(scripts: Script[]): string {
  const samples = scripts.flatMap(samplesOf);
  const tests = [...new Map(samples.map(({ call, callee }) => [callee, call]))].map(([callee, call]) =>
    [
      `#if defined LACKS_${callee}`,
      `enum { HAS_${callee} = 0 };`,
      `#elif !defined ${callee} && defined __GNUC__`,
      `ASK_FOR(${callee}, ${call});`,
      `#elif !defined HAS_${callee}`,
      `enum { HAS_${callee} = 1 };`,
      '#endif\n',
    ].join('\n'),
  );
  return tests.join('');
}

/** For the preprocessor: the header has the types and the constants that `body` names. */
export function headerCondition(script: Script, body: string): string {
  const rows = functionsCalled(script).map((name) => FUNCTIONS.get(name)!);
  const macros = [
    ...(rows.some(({ wide }) => wide) ? ['WIDE_CURSES'] : []),
    ...(rows.some(({ topic }) => topic === 'Mouse') ? ['ALL_MOUSE_EVENTS'] : []),
    ...constantsIn(body),
  ];
  return [...new Set(macros)].map((name) => `defined ${name}`).join(' && ');
}

/** The body is played only if the library has its calls. Otherwise the compiler drops it, and the file still links. */
export function guardedBody(script: Script, body: string[]): string[] {
  const tests = [...new Set(samplesOf(script).map(({ callee }) => callee))].map(
    (name) => `if (!HAS_${name}) lacks("${name}"); else`,
  );
  return tests.length === 0 ? body : [`${tests.join(' ')} {`, ...body.map((line) => `    ${line}`), '}'];
}
