import { InputError } from '../../core/errors.ts';
import type { Row, Table } from '../csv.ts';
import { localNumber } from '../numbers.ts';
import { quoted } from '../../core/messages.ts';
import { type Column, kindOf, nameOf, type ValueKind } from './columns.ts';
import { MEASURED_LIMITS } from './types.ts';

/** A column of values, or for `complex` the real part's and the imaginary part's. */
export interface Signal {
  name: string;
  kind: ValueKind;
  columns: number[];
}

const MOST_DB = 300;

export function boundedNumber(
  table: Table,
  row: Row,
  column: number,
  fileName: string,
  most: number = MEASURED_LIMITS.magnitude,
): number {
  const value = table.number(row, column);
  if (value < most && value > -MEASURED_LIMITS.magnitude) return value;
  throw new InputError(
    `${fileName}:${row.line}`,
    `${quoted(row.cells[column])} is too large to be a measurement.`,
  );
}

function pairsOf(reals: Column[], imaginaries: Column[], place: string): Signal[] {
  if (reals.length !== imaginaries.length) {
    throw new InputError(
      place,
      `has ${reals.length} columns of real parts, but ${imaginaries.length} of imaginary parts.`,
    );
  }
  return reals.map((real, i) => ({
    name:
      real.words
        .replace(/\b(real|re|i)\b/, '')
        .replace(/ +/g, ' ')
        .trim() || `pair ${i + 1}`,
    kind: 'complex',
    columns: [real.index, imaginaries[i].index],
  }));
}

/** The signals in a table. `given` is what the user says that its columns hold. */
export function signalsOf(table: Table, columns: Column[], fileName: string, given?: ValueKind): Signal[] {
  const place = `${fileName}:${(table.header ?? table.rows[0]).line}`;
  const having = (role: string) => columns.filter((column) => column.role === role);
  // Other columns beside complex taps, such as their magnitude, say the same again.
  if (having('imaginary').length > 0) return pairsOf(having('real'), having('imaginary'), place);
  const hasPower = columns.some(({ words }) => words === 'power');
  const values = columns.filter(
    ({ role, words }) => (role === 'value' || role === 'real') && !(hasPower && words === 'power db'),
  );
  if (values.length === 0) throw new InputError(place, 'has no column of powers, amplitudes or taps.');
  if (
    values.length > MEASURED_LIMITS.series ||
    (!table.header && values.length > Math.max(8, table.rows.length))
  ) {
    throw new InputError(
      place,
      `has ${values.length} columns. Put the taps down the rows, or title them CIR0, CIR1 and so on.`,
    );
  }
  if (given === 'complex') {
    return pairsOf(
      values.filter((_, i) => i % 2 === 0),
      values.filter((_, i) => i % 2 === 1),
      place,
    );
  }
  return values.map((column) => {
    const numbers = () => table.rows.map(({ cells }) => localNumber(cells[column.index] ?? ''));
    const kind = given ?? (column.role === 'real' ? 'amplitude' : kindOf(table, column, numbers(), fileName));
    return { name: nameOf(column), kind, columns: [column.index] };
  });
}

/** Linear power by row. What is left below zero by taking the noise off counts as none. */
export function powersOf(table: Table, rows: Row[], { kind, columns }: Signal, fileName: string): number[] {
  return rows.map((row) => {
    if (kind === 'db') {
      const isNone = /^-inf(inity)?$/i.test(row.cells[columns[0]] ?? '');
      return isNone ? 0 : 10 ** (boundedNumber(table, row, columns[0], fileName, MOST_DB) / 10);
    }
    const [first, second = 0] = columns.map((column) => boundedNumber(table, row, column, fileName));
    return kind === 'power' ? Math.max(0, first) : first ** 2 + second ** 2;
  });
}

/** Complex amplitudes by row. A power has no phase, so its root stands in. */
export function amplitudesOf(table: Table, rows: Row[], signal: Signal, fileName: string) {
  const part = (column: number) => rows.map((row) => boundedNumber(table, row, column, fileName));
  const { kind, columns } = signal;
  return {
    real:
      kind === 'power' || kind === 'db'
        ? powersOf(table, rows, signal, fileName).map(Math.sqrt)
        : part(columns[0]),
    imaginary: kind === 'complex' ? part(columns[1]) : rows.map(() => 0),
  };
}
