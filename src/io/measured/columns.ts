import { groupBy } from '../../core/groups.ts';
import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { MEASURED_LIMITS } from './types.ts';

/** What a column holds, by the words of its title. The first match wins. */
const ROLES = {
  ignored:
    /^(version|bridgewave|settings|standard error)$|\b(time ?stamp|date(time)?|epoch|uptime|millis|micros|elapsed)\b|^(ts|seq(uence)?|count(er)?|row|line)( (id|number|num|no|nr))?$/,
  firstPath: /^(ip |ipatov |raw )?(fp|first ?path|lde)( ?(idx|index|ind|tap|bin))?( raw)?$|^hlp$/,
  preamble: /^(rx ?pacc|psc|preamble count|accum count)$/,
  group: /^(tx|rx|link|name|id|anchor|tag)$|^(tx|rx|link|anchor|tag) (id|name|address|addr|element)$/,
  frame: /^(frame|snapshot|realization|packet)( (id|index|idx|number|num|no|nr))?$/,
  delay: /^(excess )?(delays?|time|tau|τ|t)( in)?( [^\s\d]+)?$/,
  index: /^(tap|sample|bin)?( ?(index|idx|number|no))?$|^[nk]$|^unnamed 0$/,
  frequency: /^(frequency|frequencies|freqs?|f|stimulus)( in)?( [^\s\d]+)?$/,
  real: /\b(real|re|i)\b/,
  imaginary: /\b(imaginary|imag|im|q)\b/,
  phase: /\b(phase|angle|ang|deg|degrees|rad|radians)\b/,
};

export type Role = keyof typeof ROLES | 'value';

export interface Column {
  /** Its place in the file, from 0. */
  index: number;
  title: string;
  /** The title in lower case, with single spaces between its words. */
  words: string;
  role: Role;
  /** From the title, or from a row of units. */
  unit?: string;
  /** NaN where a cell holds no number. */
  values: Float64Array;
  cell(row: number): string;
}

/** A table, or arrays side by side. */
export interface Sheet {
  columns: Column[];
  /** The line in the file of each row; of an array, the row's number. */
  lines: number[];
  /** For messages: where a row is, or with none the header. */
  place(row?: number): string;
}

export const wordsOf = (title: string): string =>
  title
    .slice(0, 200)
    .replace(/dB/g, 'Db')
    .replace(/([kMG])Hz/g, (_, prefix: string) => `${prefix.toUpperCase()}hz`)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/(\p{L})(\d)/gu, '$1 $2')
    .replace(/°/g, ' deg')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();

export function roleOf(words: string): Role {
  const role = words ? Object.entries(ROLES).find(([, pattern]) => pattern.test(words))?.[0] : undefined;
  return (role ?? 'value') as Role;
}

export function columnOf(index: number, title: string, values: Float64Array, cell?: Column['cell']): Column {
  const words = wordsOf(title);
  return { index, title, words, role: roleOf(words), values, cell: cell ?? ((row) => String(values[row])) };
}

export const nameOf = ({ title, index }: Column): string => title || `column ${index + 1}`;

export const having = ({ columns }: Sheet, ...roles: Role[]): Column[] =>
  columns.filter(({ role }) => roles.includes(role));

/** The unit that a column's title, or the row of units, gives among `units`. */
export const unitAmong = ({ unit, words }: Pick<Column, 'unit' | 'words'>, units: readonly string[]) =>
  [unit, ...words.split(' ').reverse()].find((word) => word && units.includes(word));

/** A title's words without those that say which part of a complex number it is. */
export const withoutPart = (words: string): string =>
  words
    .replace(/\b(real|re|i|imaginary|imag|im|q)\b/, '')
    .replace(/ +/g, ' ')
    .trim();

/** A column's numbers in some rows. Any other cell is an error that names its place. */
export function numbersOf(
  sheet: Sheet,
  column: Column,
  rows: readonly number[],
  most: number = MEASURED_LIMITS.magnitude,
  least: number = -MEASURED_LIMITS.magnitude,
): Float64Array {
  return Float64Array.from(rows, (row) => {
    const value = column.values[row];
    if (value < most && value >= least) return value;
    const [cell, title] = [column.cell(row), column.title ? quoted(column.title) : column.index + 1];
    if (Number.isFinite(value))
      throw new InputError(sheet.place(row), `${quoted(cell)} is too large to be a measurement.`);
    throw new InputError(
      sheet.place(row),
      `column ${title} ${cell ? `must be a finite number, not ${quoted(cell)}` : 'is empty'}.`,
    );
  });
}

/** The same, scaled, of a column that has to rise. */
export function risingOf(sheet: Sheet, column: Column, rows: readonly number[], scale: number): number[] {
  const values = Array.from(numbersOf(sheet, column, rows), (value) => value * scale);
  const fall = values.findIndex((value, i) => i > 0 && value <= values[i - 1]);
  if (fall < 0) return values;
  throw new InputError(
    sheet.place(rows[fall]),
    `${quoted(nameOf(column))} must rise from row to row. To list several links or frames one after another, add a column "link" or "frame".`,
  );
}

export const allRows = ({ lines }: Sheet): number[] => lines.map((_, row) => row);

/** The rows of each link, by its name; that is empty when no column tells links apart. */
export function linksOf(sheet: Sheet): Map<string, number[]> {
  const keys = having(sheet, 'group');
  return groupBy(allRows(sheet), (row) => keys.map(({ cell }) => cell(row)).join(' → '));
}
