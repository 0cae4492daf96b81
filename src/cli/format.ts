import { grouped } from '../scene/limits.ts';

/** `1 link`, `2,000 links`. */
export const counted = (count: number, thing: string): string =>
  `${grouped(count)} ${thing}${count === 1 ? '' : 's'}`;

/** Four significant digits, or a dash for no value. */
export function figure(value: number | null | undefined): string {
  if (value === null || value === undefined) return '-';
  const size = Math.abs(value);
  return size > 0 && (size < 1e-3 || size >= 1e7) ? value.toExponential(2) : String(+value.toPrecision(4));
}

/** So many decimals, or a dash for no value. */
export const fixed = (value: number | null | undefined, decimals: number): string =>
  value === null || value === undefined ? '-' : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');

export function duration(ms: number): string {
  const seconds = ms / 1000;
  if (seconds < 1) return `${Math.round(ms)} ms`;
  if (seconds < 100) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Rows in aligned columns. The first `textColumns` are set to the left, and the others to the right. */
export function table(rows: string[][], textColumns = Infinity, indent = '  '): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const align = (cell: string, i: number) => cell[i < textColumns ? 'padEnd' : 'padStart'](widths[i]);
  return rows.map((row) => (indent + row.map(align).join('  ')).trimEnd()).join('\n');
}

/** A list of sentences, wrapped to fit a terminal of 80 columns. */
export const bullets = (items: readonly string[]): string =>
  items.map((item) => `  - ${item.replace(/(?=.{76})(.{1,75}) /g, '$1\n    ')}`).join('\n');
