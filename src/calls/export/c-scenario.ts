// One scenario as the body of a C function, in the steps of oracle/export/.
import type { Description } from '../../engine/pty/description.js';
import { type Bytes, fill, parseBytes, utf8 } from '../../scenario/bytes.js';
import { type Call, STDSCR, windowOf } from '../../scenario/call.js';
import { FIELD, fieldOf, rowOfEvent, type TerminalEvent } from '../../scenario/events.js';
import { spell, writePosition } from '../../scenario/facets.js';
import { showsOutput, signatureOf } from '../../scenario/functions.js';
import { BLOCKS, type Facet, type Facets } from '../../scenario/observations.js';
import { trimRow } from '../../scenario/results.js';
import type { Action, Script } from '../../scenario/script.js';
import { choicesOf, type Expectation } from '../../scenario/stated.js';
import type { Trace } from '../../scenario/trace.js';
import { cCall, cWindow } from './c-calls.js';
import { namedModes, wholeModes } from './c-modes.js';
import { cString, cValue } from './c-text.js';

export interface Playable {
  script: Script;
  /** The reference's trace. */
  trace: Trace;
  description: Description;
  /** The script for a library that never switches keypad mode on. */
  normal: Script | undefined;
  /** What is compared even where no step states it. */
  compared: readonly Facet[];
  /** The index of the first action at which `compared` applies. Default: 0. */
  comparedFrom?: number;
}

const CALL_EFFECTS = ['errno', 'signals', 'termios', 'modes', 'bells', 'cursor'] as const;

const unquoted = (spelling: string) => cString(parseBytes(spelling.slice(1, -1)));

function effectText(facet: Facet, value: string, isStated: boolean): string {
  if (facet === 'termios') return cString(isStated ? namedModes(value) : wholeModes(value));
  return cString(facet === 'bells' ? value || '0' : value.replace('cursor at ', ''));
}

function storesCheck({ name }: Call, values: string[], returned: string | undefined): string {
  const { stores } = signatureOf(name);
  if (stores === 'string') return `STORES(${values.map(unquoted).join(', ')})`;
  if (stores === 'position') return `STORES(${values.map(cString).join(', ')})`;
  const parts = values.map((value) => value.split(' at '));
  const numbers = `STORES_NUMBER(${parts.map(([value]) => cValue(value!, returned === 'KEY_CODE_YES')).join(', ')})`;
  return stores === 'mouse event'
    ? `(${numbers}, STORES(${parts.map(([, at]) => cString(at!)).join(', ')}))`
    : numbers;
}

class Writer {
  private readonly lasting: Partial<Record<Facet, string>> = {};
  private readonly hasChoices: boolean;
  /** The facets that are compared at the action being written. */
  private compared: readonly Facet[] = [];

  constructor(private readonly playable: Playable) {
    this.hasChoices = playable.script.expectations.some(({ allowed }) => allowed.length > 1);
  }

  lines(): string[] {
    const { script, trace, description } = this.playable;
    const { environment, starts, piped, before } = script.setup;
    const windows = new Set(
      script.actions.flatMap((action) => (action.type === 'call' && action.call.assigns) || []),
    );
    const steps = script.actions.map((action, index) => {
      const { facets } = trace.observations[index]!;
      const stated = script.expectations.filter((one) => one.action === index);
      this.compared = index < (this.playable.comparedFrom ?? 0) ? [] : this.playable.compared;
      const isUnreached =
        action.type !== 'screen' &&
        trace.observations.slice(0, index).some((one) => one.facets.returns === BLOCKS);
      return isUnreached ? [] : this.step(action, index, facets, stated);
    });
    return [
      [...windows].map((name) => `static WINDOW *${cWindow(name)}`),
      ...Object.entries(environment)
        .filter(([name, value]) => name !== 'LC_ALL' || value !== 'C.UTF-8')
        .map(([name, value]) => [`environment_has("${name}", ${cString(utf8(value))})`]),
      starts.includes('pipe') ? [`input_is_piped(${cString(piped)}, ${piped.length})`] : [],
      starts.includes('output-pipe') ? ['output_is_piped()'] : [],
      before.map((call) => cCall(call, description)),
      ['start_curses()'],
      ...steps,
    ].flatMap((statements) => (statements.length > 0 ? `${statements.join('; ')};` : []));
  }

  private step(action: Action, index: number, facets: Facets, stated: Expectation[]): string[] {
    switch (action.type) {
      case 'call':
        return this.call(action.call, facets, stated);
      case 'event':
        return [this.event(action, index)];
      case 'pass':
        return [`TIME_PASSES(${action.ms})`];
      case 'exit':
        return [];
      case 'poll':
        return index < (this.playable.comparedFrom ?? 0) ? [] : [`input_waits(${Number(facets.waiting)})`];
      default: {
        const checks = [
          ...stated.map((one) => this.check(one.facet, this.allowed(one, facets), true, one.row)),
          ...this.wholeLook(facets).map((check) => this.unstated(check)),
        ];
        const look = action.type === 'look' ? `look_at(${cWindow(action.window)})` : 'look_at_screen()';
        return checks.length > 0 ? [look, ...checks] : [];
      }
    }
  }

  private event({ event, after }: Action & { type: 'event' }, index: number): string {
    const { description, normal } = this.playable;
    const argumentsOf = (one: TerminalEvent) =>
      [...rowOfEvent(one).step.matchAll(FIELD)].map(([, name]) =>
        fieldOf(one, name!, (bytes) => cString(fill(bytes, description.lookUp))),
      );
    const other = normal?.actions[index];
    const [own, otherwise] = [argumentsOf(event), argumentsOf(other?.type === 'event' ? other.event : event)];
    return String(own) === String(otherwise)
      ? `${rowOfEvent(event).macro}(${[...own, after].join(', ')})`
      : `SENDS_KEYS(${own}, ${otherwise}, ${after})`;
  }

  private call(call: Call, facets: Facets, stated: Expectation[]): string[] {
    const [{ compared }, { description }] = [this, this.playable];
    const { reads, sleeps, returns, macro } = signatureOf(call.name);
    const blocks = facets.returns === BLOCKS;
    const window = windowOf(call);
    const takesVariable = macro === 'ASSIGN' || macro === 'DELETE';
    const variable = window === STDSCR ? 'no_window' : cWindow(window);

    const check = (facet: Facet, values: string[], isStated: boolean) => {
      if (facet === 'with') return storesCheck(call, values, facets.returns);
      if (facet !== 'returns') return this.check(facet, values, isStated);
      return `RETURNS(${values.map((value) => (value === BLOCKS ? 'BLOCKED' : cValue(value, returns === 'key'))).join(', ')})`;
    };
    const isTimed = Boolean(reads ?? sleeps);
    const results = (['returns', 'with', 'after'] as const).flatMap((facet) => {
      const statement = stated.find((one) => one.facet === facet);
      if (facets[facet] === undefined || (facet === 'after' && (blocks || !isTimed))) return [];
      if (statement) return check(facet, this.allowed(statement, facets), true);
      return compared.includes(facet) ? this.unstated(check(facet, [spell(facets, facet)], false)) : [];
    });
    const time = stated.find(({ facet }) => facet === 'after');
    const longest = Math.max(...[facets.after, ...(time ? this.allowed(time, facets) : [])].map(Number));
    const effects = stated.filter(({ facet }) => (CALL_EFFECTS as readonly Facet[]).includes(facet));

    return [
      ...(isTimed ? [`${sleeps ? 'TAKES' : blocks ? 'READS_FOR_EVER' : 'READS'}(${longest})`] : []),
      ...(!isTimed && showsOutput(call.name) ? ['WATCHED()'] : []),
      ...(window !== STDSCR && compared.includes('cursor') ? [`ON(${variable})`] : []),
      `${macro}(${takesVariable ? `${variable}, ` : ''}${cCall(call, description)})`,
      ...results,
      ...effects.map((one) => check(one.facet, this.allowed(one, facets), true)),
      ...this.changedEffects(facets),
    ];
  }

  /** The allowed values as C, with the reference's value first. */
  private allowed(expectation: Expectation, facets: Facets): string[] {
    return choicesOf(expectation, this.playable.description.lookUp)
      .sort((a, b) => Number(b.holds(facets)) - Number(a.holds(facets)))
      .map(({ text }) => text);
  }

  private check(facet: Facet, values: string[], isStated: boolean, row?: number): string {
    if (row !== undefined) return `ROW(${row}, ${values.map(unquoted).join(', ')})`;
    if (facet === 'after') return `AFTER(${values.join(', ')})`;
    const effect = facet === 'screen' ? 'CURSOR' : facet.toUpperCase();
    return `HAS(${effect}, ${values.map((value) => effectText(facet, value, isStated)).join(', ')})`;
  }

  private unstated(check: string): string {
    return this.hasChoices ? `UNSTATED(${check})` : check;
  }

  private changedEffects(facets: Facets): string[] {
    return CALL_EFFECTS.filter((facet) => this.compared.includes(facet)).flatMap((facet) => {
      const value = spell(facets, facet);
      if (this.lasting[facet] === value || (facet === 'cursor' && value === '')) return [];
      this.lasting[facet] = value;
      return `ALSO(${facet.toUpperCase()}, ${effectText(facet, value, false)})`;
    });
  }

  private wholeLook(facets: Facets): string[] {
    const has = (facet: Facet) => this.compared.includes(facet) && facets[facet] !== undefined;
    const allRows = (count: number, rows: Bytes[] | null) =>
      `all_rows(${count}, ${cString(rows?.map(trimRow).join('\n').replace(/\n+$/, '') ?? 'NULL')})`;
    const { text = null, screen } = facets;
    if (has('screen'))
      return [allRows(0, screen!.rows), this.check('cursor', [writePosition(screen!.cursor)], false)];
    return [
      ...(has('cursor') ? [this.check('cursor', [spell(facets, 'cursor')], false)] : []),
      ...(has('text') ? [allRows(text?.length ?? 0, text)] : []),
    ];
  }
}

export const bodyOf = (playable: Playable): string[] => new Writer(playable).lines();
