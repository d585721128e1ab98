import { InputError } from '../files/errors.js';
import { checkLimit, LIMITS } from '../files/limits.js';

/** Reads `100ms`, `100 ms` or `0.1s` as whole milliseconds. */
export function parseDuration(text: string): number {
  const match = /^(\d*)(?:\.(\d+))?\s*(ms|msecs?|milliseconds?|s|secs?|seconds?)$/i.exec(text.trim());
  const [, whole = '', fraction = '', unit = ''] = match ?? [];
  if (!match || whole + fraction === '')
    throw new InputError(`"${text}" is not a time: ${adviceFor(text.trim())}`);

  const places = /^m/i.test(unit) ? 0 : 3;
  if (/[1-9]/.test(fraction.slice(places)) || (places === 0 && fraction.length === 3)) {
    throw new InputError(`"${text}" is not plainly a whole number of milliseconds; write one, as in 100ms`);
  }
  const ms = Number(whole + fraction.slice(0, places).padEnd(places, '0'));
  checkLimit('milliseconds', ms, LIMITS.milliseconds);
  return ms;
}

function adviceFor(text: string): string {
  if (/^[\d.]+$/.test(text)) return `it has no unit; write ${text}ms or ${text}s`;
  if (/\d,\d/.test(text)) return 'a comma could mark thousands or a fraction; write 1500ms or 1.5s';
  return 'write it as in 100ms or 0.1s';
}
