// Draws a timeline for a terminal.
import type { Timeline } from './results.js';

const WIDEST_CELL = 60;
const clip = (text: string) => (text.length > WIDEST_CELL ? `${text.slice(0, WIDEST_CELL - 1)}…` : text);

/** An entry that is the same for both sides is drawn once, across both columns. */
export function drawTimeline({ sides, rows }: Timeline): string[] {
  if (rows.length === 0) return [];
  const table = rows.map(({ at, terminal = '', sides: cells = [], differs }) => {
    const shared = !differs && cells.every((cell) => cell === cells[0]);
    return {
      mark: differs ? '>' : ' ',
      at: String(at),
      terminal: clip(terminal),
      cells: (shared ? cells.slice(0, 1) : cells).map(clip),
      shared,
    };
  });
  table.unshift({ mark: ' ', at: 'ms', terminal: 'terminal', cells: sides, shared: false });
  const widest = (cells: string[]) => cells.reduce((most, cell) => Math.max(most, cell.length), 0);
  const atWidth = widest(table.map(({ at }) => at));
  const terminalWidth = widest(table.map(({ terminal }) => terminal));
  const sideWidth = widest(table.flatMap(({ cells, shared }) => (shared ? [] : cells.slice(0, 1))));
  return table.map(({ mark, at, terminal, cells }) => {
    const lanes = cells.map((cell) => cell.padEnd(sideWidth)).join(' │ ');
    return `${mark} ${at.padStart(atWidth)} │ ${terminal.padEnd(terminalWidth)} │ ${lanes}`.trimEnd();
  });
}
