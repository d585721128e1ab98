// A difference as known-failure files and JSON reports spell it. Changing these words needs a new format.
import { FACET, partsOfScreen } from '../../scenario/facets.js';
import { BLOCKS } from '../../scenario/observations.js';
import { tidy } from '../../scenario/scenario.js';
import type { Difference, Verdict } from './result.js';

/** A short hash (FNV-1a). It detects accidental changes, and is not cryptographic. */
export function fingerprint(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Cuts a long text and adds its fingerprint, so that texts which differ only late still differ. */
export const cutShort = (text: string, most = 120): string =>
  text.length > most ? `${text.slice(0, most - 12)}… (${fingerprint(text)})` : text;

/** Only the words of a list of modes that the other list lacks. */
export function modesMissingFrom(modes: string, others: string): string {
  const wordsOf = (text: string) => text.match(/\w+ (?:undef|\^.|0x\w+|\d+)|\S+/g) ?? [];
  return wordsOf(modes)
    .filter((word) => !(wordsOf(others) as string[]).includes(word))
    .join(' ');
}

/** When a crash or a hang came, in the place of a difference's action. */
export const MOMENTS = {
  start: 'before the first step',
  end: 'when it was told to end',
  during: 'while it was played',
  at: (action: string) => `at ${action}`,
};

/** Stands for differences that are not listed, so that a known failure still notices a change in them. */
export const summaryOfDifferences = (rest: Difference[]): string =>
  `${rest.length} more (${fingerprint(rest.map(({ step, got }) => `${step} ${got}`).join())})`;

/** What went wrong, as the rest of a sentence that starts with the action. `roughly` leaves out a time that would vary from run to run. */
export function symptomOf({ facet, expected, got }: Difference, roughly = false): string {
  switch (facet) {
    case 'crash':
      return `the program ${got}`;
    case 'hang':
      return 'the program hangs';
    case 'returns':
      if (got === '') return 'is never reached';
      if (got === BLOCKS) return `blocks, and does not return ${expected}`;
      return expected === BLOCKS
        ? `returns ${got}, and does not block`
        : `returns ${got} and not ${expected}`;
    case 'with':
      return `stores ${got || 'nothing'} and not ${expected || 'nothing'}`;
    case 'after': {
      const lag = Number(got) - Number(expected);
      return `ends ${roughly ? '' : `${Math.abs(lag)}ms `}${lag > 0 ? 'late' : 'early'}`;
    }
    case 'termios':
    case 'modes': {
      const [more, less] = [modesMissingFrom(got, expected), modesMissingFrom(expected, got)];
      return more && less
        ? `leaves the terminal with ${more}, not ${less}`
        : `leaves the terminal ${more ? `with ${more}` : `without ${less}`}`;
    }
    case 'screen': {
      const [is, was] = [partsOfScreen(got), partsOfScreen(expected)];
      if (!is.cursor || !was.cursor)
        return `leaves the screen as ${got || 'none'} and not ${expected || 'none'}`;
      return is.text === was.text
        ? `leaves the screen's cursor as ${is.cursor} and not ${was.cursor}`
        : `leaves the screen's text as ${is.text} and not ${was.text}${is.cursor === was.cursor ? '' : `, with the cursor at ${is.cursor}`}`;
    }
    case 'picture':
    case 'scrolled':
    case 'state':
      return `(expected: ${expected}; got: ${got})`;
    default:
      return `leaves ${FACET[facet].aspect} as ${got || 'none'} and not ${expected || 'none'}`;
  }
}

/** As in "getch() returns 10 and not 13". */
export function describeDifference(difference: Difference, roughly = false): string {
  const { action, facet } = difference;
  const symptom = symptomOf(difference, roughly);
  if (facet === 'crash' || facet === 'hang') return `${symptom} ${action}`;
  return !['picture', 'scrolled', 'state'].includes(facet) && action.startsWith('look at')
    ? symptom.replace(/^leaves (.*?) as /, '$1 is ')
    : `${action} ${symptom}`;
}

/** The `fails:` lines of a known failure, one for each difference. In real time, what varies from run to run is left out. */
export function failuresOf(verdict: Verdict, clock: string, pinsNewer = true): string[] {
  const { outcome, reason, details = [], differences, furtherDifferences, newerDifferences } = verdict;
  const roughly = clock === 'real' || verdict.inRealTime !== undefined;
  if (!differences) return [`${outcome}: ${reason}`, ...(outcome === 'mismatch' ? details : [])].map(tidy);
  return [
    ...differences.map((one) => tidy(`step ${one.step + 1}: ${describeDifference(one, roughly)}`)),
    ...(furtherDifferences && !roughly ? [`and then ${furtherDifferences}`] : []),
    ...(newerDifferences && !roughly && pinsNewer ? [`and besides ${newerDifferences}`] : []),
  ];
}
