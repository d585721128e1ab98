// Says in plain words what a symptom is, as the title of a bug report would.
import { BLOCKS } from '../script/script.js';
import type { Symptom } from './result.js';
import { familyOf, functionIn, NULL_WINDOW } from './symptom-kinds.js';
import { beyond, cutShort, partsOfScreen, symptomOf } from './symptoms.js';

const brief = (value: string) =>
  cutShort(value.replace(/ (?:\\s){3,}/g, ' … '), 50).replace(/ \(\w{8}\)$/, '');

function ofFailure({ facet, got, kind, call, action, message }: Symptom): string {
  const verb = facet === 'hang' ? 'hangs' : got.startsWith('exited') ? 'ends the program' : 'crashes';
  const how = message ?? (facet === 'crash' && got.replace(/^(?:was killed by|exited with) /, ''));
  if (kind === NULL_WINDOW) return `a null window is not refused: ${functionIn(call)}() ${verb}`;
  const who = action.startsWith('at ') && call;
  const when = action.startsWith('at ')
    ? 'outside any call'
    : action.replace('before the first step', 'as it starts, or in initscr()');
  const what = who ? `${who} ${verb}` : `the program ${facet === 'hang' ? 'hangs' : 'dies'} ${when}`;
  return how ? `${what} (${how})` : what;
}

function ofReturn({ call, expected, got }: Symptom): string {
  if (got === BLOCKS) return `${call} goes on waiting where it should return ${expected}`;
  if (expected === BLOCKS) return `${call} returns ${got} where it should wait`;
  if (got === '27' && /^KEY_|^\d{3}/.test(expected))
    return `a key is not recognised: ${call} returns its first byte, and not ${expected}`;
  if (expected === 'OK' && got === 'ERR') return `${call} fails where it should succeed`;
  if (expected === 'ERR' && got === 'OK') return `${call} succeeds where it should fail`;
  return `${call} returns ${got} and not ${expected}`;
}

function ofCursor(whose: string, call: string, expected: string, got: string): string {
  const [[y0, x0] = [], [y] = []] = [expected, got].map((place) => place.split(',').map(Number));
  return x0 === 0 && y === y0! - 1
    ? `${call} leaves ${whose} cursor on its row, and not at the start of the next`
    : `${call} leaves ${whose} cursor at ${got} and not at ${expected}`;
}

function ofScreen({ call, kind, expected, got }: Symptom, isMendedByRefresh: boolean): string {
  const [was, is] = [partsOfScreen(expected), partsOfScreen(got)];
  if (isMendedByRefresh) {
    const what = kind.startsWith('cursor')
      ? `the cursor's move in ${call}`
      : familyOf(call) === 'getch'
        ? 'a typed character'
        : `what ${call} changes`;
    return `${what} is not shown until the next refresh`;
  }
  if (kind.startsWith('cursor')) return ofCursor("the screen's", call, was.cursor, is.cursor);
  return `after ${call} the screen shows ${brief(is.text)} and not ${brief(was.text)}`;
}

function ofModes(symptom: Symptom): string {
  const { call, expected, got } = symptom;
  const [, mode, state] = /^(\w+)=(\w+)$/.exec(beyond(got, expected)) ?? [];
  const right = beyond(expected, got).split('=')[1];
  if (!mode) return `${call} ${symptomOf(symptom)}`;
  return right === 'unset'
    ? `by the end of ${call} the terminal's ${mode} mode has been switched ${state}, which nothing asked for`
    : `after ${call} the terminal's ${mode} mode is ${state}, and should be ${right}`;
}

export function titleOf(symptom: Symptom, isMendedByRefresh = false): string {
  const { facet, expected, got } = symptom;
  const call = symptom.call || 'initscr()';
  const times = (count: string) => `${count || 0} time${count === '1' ? '' : 's'}`;
  switch (facet) {
    case 'crash':
    case 'hang':
      return ofFailure(symptom);
    case 'returns':
      return ofReturn(symptom);
    case 'with':
      return `${call} stores ${brief(got) || 'nothing'} and not ${brief(expected) || 'nothing'}`;
    case 'after':
      return `${call} ${symptomOf(symptom)}, after ${got} ms and not ${expected} ms`;
    case 'cursor':
      return ofCursor('the', call, expected, got);
    case 'text':
      return `after ${call} the window holds ${brief(got)} and not ${brief(expected)}`;
    case 'screen':
      return ofScreen({ ...symptom, call }, isMendedByRefresh);
    case 'modes':
      return ofModes(symptom);
    case 'waiting':
      return `after ${call} the terminal has ${got === 'no' ? 'no input waiting, so it was read ahead' : 'input waiting that should have been read'}`;
    case 'bells':
      return `${call} rings the bell ${times(got)} and not ${times(expected)}`;
    default:
      return `${call} ${symptomOf(symptom)}`;
  }
}
