// What results hold for scenarios of calls, besides what all results do.
import type { Difference } from '../run/verdict/result.js';
import type { Exit } from '../scenario/failure.js';

/** The name of the `sweep` command. It is also the uri of its scenarios, which are in no file. */
export const SWEEP = 'sweep';

/** A moment of a scenario: what the terminal did, or what each side did. */
export interface TimelineRow {
  at: number;
  terminal?: string;
  sides?: string[];
  differs?: true;
}

export interface Timeline {
  /** The name of each side. */
  sides: string[];
  rows: TimelineRow[];
}

/** A difference, with what the search for causes needs to know of it. */
export interface Symptom extends Difference {
  /** The index of the action in the script. */
  index: number;
  /** Where in the scenario it shows. `other` is at an event, or while time passes. */
  moment: 'start' | 'call' | 'look' | 'other' | 'end';
  /** The call that it is attributed to, and its function; '' if none had been made. */
  call: string;
  name: string;
  /** That call was given NULL for its window. */
  nullWindow?: true;
  /** Symptoms of one kind have the same text here. It is compared, and never parsed. */
  kind: string;
  /** The part that differs: `text` or `cursor` of the screen, `text` or `height` of a window, or the names of terminal modes with spaces between. */
  part?: string;
  /** The subject sent a line that the protocol does not allow. */
  breaksProtocol?: true;
  /** How the program ended, if that is the symptom. */
  exit?: Exit;
  /** What the program said as it crashed. */
  message?: string;
}

declare module '../run/verdict/result.js' {
  interface Failed {
    timeline?: Timeline;
    /** The failure's independent differences, one for each kind. */
    symptoms?: Symptom[];
  }
  interface ScenarioFields {
    /** The dialect whose manual stood in for the oracle. */
    manual?: string;
  }
}
