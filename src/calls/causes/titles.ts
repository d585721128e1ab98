// Says in plain words what a symptom is, as the title of a bug report would.
import { cutShort, modesMissingFrom, symptomOf } from '../../run/verdict/difference-text.js';
import { parseBytes } from '../../scenario/bytes.js';
import { partsOfScreen, partsOfWindow } from '../../scenario/facets.js';
import { BLOCKS } from '../../scenario/observations.js';
import type { Symptom } from '../results.js';
import { failsOnNullWindow, familyOf } from './symptom-kinds.js';

const brief = (value: string) =>
  cutShort(value.replace(/ (?:\\s){3,}/g, ' … '), 50).replace(/ \(\w{8}\)$/, '');

function whenOf({ call, name, moment }: Symptom): string {
  if (name) return `after ${call}`;
  if (moment === 'start') return 'as it starts, or in initscr()';
  return moment === 'end' ? 'when it was told to end' : 'outside any call';
}

function ofFailure(symptom: Symptom): string {
  const { facet, got, call, name, moment, message, exit } = symptom;
  const verb = facet === 'hang' ? 'hangs' : exit && !exit.signal ? 'ends the program' : 'crashes';
  const how = message ?? (facet === 'crash' && (exit ? (exit.signal ?? `status ${exit.status}`) : got));
  if (symptom.breaksProtocol) return `the subject ${got}${name ? `, at ${call}` : ''}`;
  if (failsOnNullWindow(symptom)) return `a null window is not refused: ${name}() ${verb}`;
  const what =
    name && moment === 'call'
      ? `${call} ${verb}`
      : `the program ${facet === 'hang' ? 'hangs' : 'dies'} ${whenOf(symptom)}`;
  return how ? `${what} (${how})` : what;
}

/** Two long texts may begin alike, and are then told apart by their lengths, if they are at hand whole. */
function ofStored({ call, expected, got }: Symptom): string {
  if (brief(got) !== brief(expected))
    return `${call} stores ${brief(got) || 'nothing'} and not ${brief(expected) || 'nothing'}`;
  const [is, was] = [got, expected].map(
    (value) => /^".*"$/.test(value) && parseBytes(value.slice(1, -1)).length,
  );
  return is && was && is !== was
    ? `${call} stores ${is} bytes and not ${was}`
    : `${call} stores a long text that differs after its start`;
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

function ofScreen({ call, name, part, expected, got }: Symptom, isFixedByRefresh: boolean): string {
  const [was, is] = [partsOfScreen(expected), partsOfScreen(got)];
  if (isFixedByRefresh) {
    const what =
      part === 'cursor'
        ? `the cursor's move in ${call}`
        : familyOf(name) === 'getch'
          ? 'a typed character'
          : `what ${call} changes`;
    return `${what} is not shown until the next refresh`;
  }
  if (part === 'cursor') return ofCursor("the screen's", call, was.cursor, is.cursor);
  return `after ${call} the screen shows ${brief(is.text)} and not ${brief(was.text)}`;
}

function ofWindow({ call, part, expected, got }: Symptom): string {
  const [was, is] = [partsOfWindow(expected), partsOfWindow(got)];
  return part === 'height'
    ? `after ${call} the window has ${is.height} and not ${parseInt(was.height)}`
    : `after ${call} the window holds ${brief(is.text)} and not ${brief(was.text)}`;
}

function ofModes(symptom: Symptom): string {
  const { call, expected, got } = symptom;
  const [, mode, state] = /^(\w+)=(\w+)$/.exec(modesMissingFrom(got, expected)) ?? [];
  const right = modesMissingFrom(expected, got).split('=')[1];
  if (!mode) return `${call} ${symptomOf(symptom)}`;
  return right === 'unset'
    ? `by the end of ${call} the terminal's ${mode} mode has been switched ${state}, where ncurses leaves it alone`
    : `after ${call} the terminal's ${mode} mode is ${state}, and should be ${right}`;
}

export function titleOf(symptom: Symptom, isFixedByRefresh = false): string {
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
      return ofStored(symptom);
    case 'after':
      return `${call} ${symptomOf(symptom)}, after ${got} ms and not ${expected} ms`;
    case 'cursor':
      return ofCursor('the', call, expected, got);
    case 'text':
      return ofWindow({ ...symptom, call });
    case 'screen':
      return ofScreen({ ...symptom, call }, isFixedByRefresh);
    case 'modes':
      return ofModes(symptom);
    case 'termios':
      return symptom.part
        ? `after ${call} the terminal has ${got}, and should have ${expected}`
        : `${call} ${symptomOf(symptom)}`;
    case 'exit':
      return `the program ${got}, where over ncurses it ${expected}`;
    case 'waiting':
      return `after ${call} the terminal has ${got === 'no' ? 'no input waiting, so it was read ahead' : 'input waiting that should have been read'}`;
    case 'bells':
      return `${call} rings the bell ${times(got)} and not ${times(expected)}`;
    default:
      return `${call} ${symptomOf(symptom)}`;
  }
}
