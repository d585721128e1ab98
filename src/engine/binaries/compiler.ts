// Runs the C compiler.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../files/errors.js';
import { packagePath } from '../../files/package-root.js';

export const source = (name: string): string => packagePath('oracle', name);

/** Splits flags as a shell would, without running one. */
export function splitFlags(text = ''): string[] {
  const words = text.match(/(?:'[^']*'|"[^"]*"|\\.|\S)+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, '$1$2$3'));
}

export const compilerCommand = (): string[] => splitFlags(process.env.CC?.trim() || 'cc');

export interface ToolResult {
  ok: boolean;
  /** What it printed, or why it did not start. */
  output: string;
}

export async function runTool([file = '', ...args]: string[], input = ''): Promise<ToolResult> {
  // Replay and cached runs never start a tool, so they do not pay for loading execa.
  const { execa } = await import('execa');
  const result = await execa(file, args, { reject: false, all: true, input });
  return { ok: !result.failed, output: result.all || (result.failed ? (result.shortMessage ?? '') : '') };
}

export const compile = (args: string[], input?: string): Promise<ToolResult> =>
  runTool([...compilerCommand(), ...args], input);

/** The C files of a folder of sources. */
export function sourcesIn(folder = '', pattern = /\.(?:c|h|def)$/): string[] {
  const names = readdirSync(source(folder)).filter((name) => pattern.test(name));
  return names.sort().map((name) => source(join(folder, name)));
}

/** The key under which a build from a folder of sources is cached. */
export const buildInputs = (folder: string, ...others: unknown[]): string[] => [
  ...sourcesIn(folder).map((path) => readFileSync(path, 'utf8')),
  JSON.stringify([compilerCommand(), process.arch, ...others]),
];

/** The most informative line of a failed compiler's output. */
export const causeIn = (output: string): string =>
  output.split('\n').find((line) => /error|ENOENT/.test(line)) ?? output.split('\n')[0]!;

/** The machine has no compiler, or nothing to compile against. */
export class NoToolchainError extends InputError {}

export function check({ ok, output }: ToolResult): void {
  if (!ok) throw new InputError(`the compiler failed:\n${output.split('\n').slice(0, 20).join('\n')}`);
}
