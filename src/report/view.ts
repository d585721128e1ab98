// How a kind of scenario is shown. A report may be read back from JSON, so a view uses only the results.
import { basename } from 'node:path';
import { KINDS } from '../run/kind.js';
import type { Recording } from '../run/store/format.js';
import { type Result, WHOLE_RUN } from '../run/verdict/result.js';
import { tidy } from '../scenario/scenario.js';
import type { Cause, Finding } from './causes.js';
import type { Console } from './console.js';
import type { Markup } from './markup.js';
import type { ProgramTableWords } from './program-table.js';
import type { About, Report } from './report.js';

/** The text shown with a cause, besides its title and its example. */
export interface CauseText {
  /** A few words for a list of causes. */
  label?: string | undefined;
  /** Why the cause matters, a sentence each. */
  importance: string[];
  /** True if the example is unclear without the failure that it was shrunk from. */
  needsFailure?: boolean;
  /** True if the cause's id is stable from run to run, and so is worth printing. */
  showsId?: boolean;
  /** Markup shown below the cause on the HTML page. */
  footer?: Markup | undefined;
}

export interface View {
  /** Whether a result is of this kind. If several kinds claim it, the last one shows it. */
  owns(result: Result): boolean;
  /** The location to show for a result that is in no feature file. */
  placeOf?(result: Result): string;
  /** What happened, drawn below the reason. */
  drawText?(result: Result): string[];
  drawHtml?(result: Result): Markup | false | undefined;
  /** The same result with less to draw, for a list of causes. */
  shortened?(result: Result): Result;
  /** Draws a recording, or returns undefined if it is of another kind. */
  drawRecording?(recording: Recording): string[] | undefined;

  /** What a failure says of its cause by itself, where no experiment has been made. */
  findingOf?(result: Result): Finding | undefined;
  /** The name of the program that the failure shows to be broken. */
  brokenProgram?(result: Result): string | undefined;
  describeCause?(cause: Cause, first: Result): CauseText;
  /** Whether recording the scenario again would make it pass. */
  canAccept?(result: Result): boolean;
  /** The arguments that select a result in this command, if the command is the kind's own. */
  selectorOf?(result: Result, command: string): string[] | undefined;
  /** The wording of this kind's table of real programs. */
  table?: ProgramTableWords;

  /** Prints a summary in place of the list of causes. Returns false if the report is not of this kind. */
  summarise?(console: Console, report: Report, allFailures: boolean): boolean;
  /** What the reader should know besides the failures, a sentence each. */
  remarksOn?(report: Report): string[];
  /** The answer to the question that the run was made for. It ends the console's summary, and begins the page. */
  conclusionOf?(report: Report): string[];
  /** This kind's section of the HTML page, below the causes. */
  sectionOf?(report: Report): Markup | false;
  /** The fields that this kind adds to a report, given those of the run or of each of its shards. */
  reportFields?(parts: About[], results: Result[]): Partial<About>;
}

declare module '../run/kind.js' {
  interface NamedKind {
    view: View;
  }
}

export const views = (): View[] => KINDS.map(({ view }) => view);

export const viewOf = (result: Result): View => views().findLast((view) => view.owns(result)) ?? PLAIN;

const PLAIN: View = { owns: () => true };

export const conclusionOfRun = (report: Report): string[] =>
  views().flatMap((view) => view.conclusionOf?.(report) ?? []);

export const placeOfResult = (result: Result): string =>
  viewOf(result).placeOf?.(result) ?? `${result.uri}:${result.stepLine ?? result.line}`;

export const describeCause = (cause: Cause, first: Result): CauseText =>
  viewOf(first).describeCause?.(cause, first) ?? { importance: [] };

/** A scenario that has moved keeps its first file's name in its id. People are shown the file that it is in today. */
export function titleOfResult({ id, uri, topic }: Result): string {
  const [, file, title] = /^([^/]*?\.feature): (.*)$/is.exec(id) ?? [];
  return file && topic !== WHOLE_RUN && /\.feature$/i.test(uri) ? `${tidy(basename(uri))}: ${title}` : id;
}
