// Helpers that inject faults into a port's calls.
import { OK } from '../../terminal/keys.js';
import type { Port, PortCall, Start } from './port.js';

interface Reply {
  value: number;
  stored?: unknown;
}

type AnyCall = (...args: unknown[]) => unknown;
type Named =
  | 'getnstr'
  | 'wgetch'
  | 'ungetch'
  | 'flushinp'
  | 'set_escdelay'
  | 'mouseinterval'
  | 'raw'
  | 'cbreak'
  | 'keypad';

export interface FaultContext {
  /** The port's calls without faults. */
  real: { getch(): Promise<Reply>; getmouse(): Reply } & Record<Named, AnyCall> & Record<string, AnyCall>;
  stdscr: unknown;
  env: Start['env'];
}

/** Runs as a scenario starts, and returns the calls that it replaces. */
export type Fault = ((context: FaultContext) => Record<string, PortCall> | undefined) & {
  /** Changes how the port is started. */
  start?: (start: Start) => object;
};

export const starting = (start: Fault['start']): Fault => Object.assign(() => undefined, { start });

export function replaced(name: string, call: (context: FaultContext, ...args: unknown[]) => unknown): Fault {
  return (context) => ({ [name]: (...args) => call(context, ...args) });
}

export const ignored = (name: string): Fault => replaced(name, () => OK);

/** The call does nothing when its last argument is `back`. */
export function oneWay(name: string, back: boolean | number): Fault {
  return replaced(name, ({ real }, ...args) => (args.at(-1) === back ? OK : real[name]!(...args)));
}

export function argument(name: string, index: number, change: (value: number) => number): Fault {
  return replaced(name, ({ real }, ...args) =>
    real[name]!(...args.with(index, change(args[index] as number))),
  );
}

function answered(name: string, change: (reply: Reply) => Reply): Fault {
  return replaced(name, async ({ real }, ...args) => {
    const answer = await real[name]!(...args);
    return change(typeof answer === 'object' ? (answer as Reply) : { value: Number(answer) });
  });
}

export function returned(name: string, change: (value: number) => number): Fault {
  return answered(name, (reply) => ({ ...reply, value: change(reply.value) }));
}

export function stored<Stored>(name: string, change: (stored: Stored) => Stored): Fault {
  return answered(name, (reply) =>
    reply.stored === undefined ? reply : { ...reply, stored: change(reply.stored as Stored) },
  );
}

export function seed<Window>(port: Port<Window>, name: string, faults: Fault[]): Port<Window> {
  const calls = { ...port.calls };
  return {
    ...port,
    name: `${port.name} with the fault ${name}`,
    calls,
    async start(start) {
      const stdscr = await port.start(
        faults.reduce((options, fault) => ({ ...options, ...fault.start?.(options) }), start),
      );
      Object.assign(calls, port.calls);
      for (const fault of faults)
        Object.assign(calls, fault({ real: { ...calls } as FaultContext['real'], stdscr, env: start.env }));
      return stdscr;
    },
  };
}
