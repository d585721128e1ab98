// Shortens a captured program's calls: it drops settings that change nothing, and repeated polls.
import { type Call, formatCall, isWindow, STDSCR } from '../../scenario/call.js';
import type { Facets } from '../../scenario/observations.js';
import type { Action } from '../../scenario/script.js';
import { LINE_MODES, SETTINGS } from './traced.js';

function settingOf({ name, args }: Call): string | undefined {
  const group = SETTINGS.get(name);
  return group && `${group} ${isWindow(args[0]) ? args[0].window : STDSCR}`;
}

export class Folding {
  readonly actions: Action[] = [];
  /** What the program got, by the index of the action. */
  readonly results = new Map<number, Facets>();
  private waiting: Call[] = [];
  private readonly inForce = new Map<string, string>();
  private lastLineModes = '';
  private readonly polls = new Set<string>();

  /** Whether the same read has already timed out since the last input. */
  hasPolled(call: Call): boolean {
    return this.polls.has(this.circumstancesOf(call));
  }

  call(call: Call, result?: Facets): void {
    const setting = settingOf(call);
    if (setting ?? LINE_MODES.includes(call.name)) {
      const isReplaced = (other: Call) => (setting ? settingOf(other) === setting : other.name === call.name);
      this.waiting = [...this.waiting.filter((other) => !isReplaced(other)), call];
      return;
    }
    this.add({ type: 'call', call }, result);
    if (/^(?:endwin|reset|def_)/.test(call.name)) this.lastLineModes = '';
    for (const setting of this.inForce.keys())
      if (setting.endsWith(` ${call.assigns}`)) this.inForce.delete(setting);
  }

  /** Adds a read that timed out with no event during it. */
  poll(call: Call, result: Facets): void {
    if (this.hasPolled(call)) return;
    this.flush();
    this.results.set(this.actions.push({ type: 'call', call }) - 1, result);
    this.polls.add(this.circumstancesOf(call));
  }

  add(action: Action, result?: Facets): void {
    this.flush();
    this.actions.push(action);
    if (result) this.results.set(this.actions.length - 1, result);
    if (result ?? action.type === 'event') this.polls.clear();
  }

  private circumstancesOf(read: Call): string {
    const waiting = this.waiting.flatMap((one) =>
      settingOf(one) ? [[settingOf(one)!, formatCall(one)] as const] : [],
    );
    const lineModes = this.waitingLineModes() || this.lastLineModes;
    return [
      formatCall(read),
      lineModes,
      ...[...new Map([...this.inForce, ...waiting]).values()].sort(),
    ].join();
  }

  private waitingLineModes(): string {
    return this.waiting
      .filter((call) => !settingOf(call))
      .map(formatCall)
      .join();
  }

  private flush() {
    const lineModes = this.waitingLineModes();
    for (const call of this.waiting.splice(0)) {
      const setting = settingOf(call);
      if (setting ? this.inForce.get(setting) === formatCall(call) : lineModes === this.lastLineModes)
        continue;
      this.actions.push({ type: 'call', call });
      if (setting) this.inForce.set(setting, formatCall(call));
    }
    this.lastLineModes = lineModes || this.lastLineModes;
  }
}
