import { InputError } from '../../core/errors.ts';
import type { Table } from '../csv.ts';
import { localNumber } from '../numbers.ts';
import { quoted, type Warn } from '../../core/messages.ts';

export const VALUE_KINDS = ['power', 'db', 'amplitude', 'complex'] as const;
export type ValueKind = (typeof VALUE_KINDS)[number];

/** What a column holds, by the words of its title. The first match wins. */
const ROLES = {
  ignored: /^(version|bridgewave|settings|standard error|timestamp|time stamp)$/,
  firstPath: /^(fp|first path|firstpath)( (idx|index))?$|^hlp$/,
  preamble: /^(rxpacc|psc|preamble count)$/,
  group: /^(tx|rx|link|name|id|link id)$/,
  frame: /^(frame|snapshot|realization|packet)( (id|index|number|no))?$/,
  delay: /^(excess )?(delay|time|tau|τ|t)( in)?( \S+)?$/,
  index: /^(tap|sample|bin)?( ?(index|idx|number|no))?$|^[nk]$/,
  frequency: /^(frequency|freq|f)( in)?( \S+)?$/,
  real: /\b(real|re|i)\b/,
  imaginary: /\b(imaginary|imag|im|q)\b/,
  phase: /\b(phase|angle)\b/,
};

export type Role = keyof typeof ROLES | 'value';

export interface Column {
  index: number;
  title: string;
  /** The title in lower case, with single spaces between its words. */
  words: string;
  role: Role;
}

/** Titles that tell a header from the rows of text above it. */
export const HEADER_NAMES = [
  'delay',
  'time',
  'tau',
  'tap',
  'power',
  'amplitude',
  'real',
  'imag',
  'imaginary',
];

export const wordsOf = (title: string): string =>
  title
    .slice(0, 200)
    .replace(/dB/g, 'Db')
    .replace(/([kMG])Hz/g, (_, prefix: string) => `${prefix.toUpperCase()}hz`)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/(\p{L})(\d)/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

export const nameOf = ({ title, index }: Column): string => title || `column ${index + 1}`;

function rises(table: Table, column: number): boolean {
  const values = table.rows.map(({ cells }) => localNumber(cells[column] ?? ''));
  return values.length > 1 && values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** The table's columns. With no title for the delays, a first column that rises throughout is taken for them. */
export function columnsOf(table: Table, fileName: string, warn: Warn): Column[] {
  const titles = table.header?.cells ?? table.rows[0].cells.map(() => '');
  const ragged = table.header ? undefined : table.rows.find(({ cells }) => cells.length !== titles.length);
  if (ragged) {
    throw new InputError(
      `${fileName}:${ragged.line}`,
      `has ${ragged.cells.length} cells, but the first row has ${titles.length}.`,
    );
  }
  const columns = titles.map((title, index): Column => {
    const words = wordsOf(title);
    const role = words ? Object.entries(ROLES).find(([, pattern]) => pattern.test(words))?.[0] : undefined;
    return { index, title, words, role: (role ?? 'value') as Role };
  });
  for (const column of columns) {
    if (
      column.role !== 'value' ||
      table.rows.some(({ cells }) => /^[-+−–.,]*(\d|inf)/i.test(cells[column.index] ?? ''))
    )
      continue;
    column.role = 'ignored';
    warn(`${fileName}: ${quoted(nameOf(column))} holds no numbers, and was left out.`);
  }
  const [first] = columns;
  const hasAxis = columns.some(({ role }) => role === 'delay' || role === 'index' || role === 'frequency');
  if (columns.length > 1 && first.role === 'value' && rises(table, 0)) {
    // A data frame is often saved with its row numbers in an untitled column.
    if (table.header && first.title === '') first.role = 'index';
    else if (!hasAxis) first.role = 'delay';
  }
  return columns;
}

/** The unit that a column's title, or the row of units, gives among `units`. */
export function unitAmong(
  table: Table,
  { index, words }: Column,
  units: readonly string[],
): string | undefined {
  return [table.unit(index), ...words.split(' ').reverse()].find((word) => word && units.includes(word));
}

/** What a column of single numbers holds, by its title. With no hint there, it is linear power unless it goes negative. */
export function kindOf(table: Table, column: Column, values: number[], fileName: string): ValueKind {
  if (unitAmong(table, column, ['db', 'dbm', 'dbw'])) return 'db';
  if (/\b(amplitude|amp|magnitude|mag|abs|cir|h|voltage)\b/.test(column.words)) {
    const couldBeDecibels = values.every((value) => value <= 0) && values.some((value) => value < -3);
    if (!couldBeDecibels && !/\bpower\b/.test(column.words)) return 'amplitude';
  }
  const negative = values.findIndex((value) => value < 0);
  if (negative < 0 || unitAmong(table, column, ['linear', 'mw', 'w'])) return 'power';
  throw new InputError(
    `${fileName}:${table.rows.find(({ cells }) => localNumber(cells[column.index] ?? '') < 0)?.line}`,
    `${quoted(nameOf(column))} has the negative value ${values[negative]}, so it could be decibels or amplitudes. ` +
      `Title it like "power (dB)", "power (linear)", "amplitude" or "real", or give --values ${VALUE_KINDS.join('|')}.`,
  );
}
