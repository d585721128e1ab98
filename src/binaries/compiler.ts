// Runs the C compiler.
import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../files/package-root.js';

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

/** The text of the C sources, for a cache key. */
export function sourceTexts(): string[] {
  const names = readdirSync(source('')).filter((name) => /\.(?:c|h|def)$/.test(name));
  return names.sort().map((name) => readFileSync(source(name), 'utf8'));
}
