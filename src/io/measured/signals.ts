import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { type Axis, isTitled } from './axis.ts';
import { allRows, type Column, having, nameOf, numbersOf, type Sheet, withoutPart } from './columns.ts';
import {
  areNegativeLevels,
  fromDecibels,
  middle,
  orderOfParts,
  peakRatio,
  shareOf,
  shareOfSteps,
} from './evidence.ts';
import { isMadeUp, numbered } from './families.ts';
import type { Reading, ValueKind } from './reading.ts';
import { hintOf, isInDecibels, kindOf, MOST_DB, restoreSigns, type Taps, tapsOf } from './values.ts';

/** A column of values, or the real part's and the imaginary part's. */
export interface Signal {
  name: string;
  kind: ValueKind;
  columns: Column[];
}

/** With fewer rows, the numbers do not show what they are. */
const LEAST_ROWS = 16;

const isSigned = ({ values }: Column) => Math.abs(shareOf([values], (value) => value < 0) - 0.5) < 0.35;

/** A column's `peakRatio`, on a linear scale. */
export const peakOf = (column: Column): number =>
  peakRatio(
    isInDecibels(column) || areNegativeLevels([column.values]) ? fromDecibels(column.values) : column.values,
  );

export function pairsOf(reals: Column[], imaginaries: Column[], place: string): Signal[] {
  if (reals.length !== imaginaries.length) {
    throw new InputError(
      place,
      `has ${reals.length} columns of real parts, but ${imaginaries.length} of imaginary parts.`,
    );
  }
  const byName = new Map(imaginaries.map((column) => [withoutPart(column.words), column]));
  const areNamed = byName.size === reals.length && reals.every(({ words }) => byName.has(withoutPart(words)));
  return reals.map((real, i) => ({
    name: withoutPart(real.words) || `pair ${i + 1}`,
    kind: 'complex',
    columns: [real, areNamed ? byName.get(withoutPart(real.words))! : imaginaries[i]],
  }));
}

export const byTurns = (columns: Column[], place: string): Signal[] =>
  pairsOf(
    columns.filter((_, i) => i % 2 === 0),
    columns.filter((_, i) => i % 2 === 1),
    place,
  );

/** Whether a column holds one reading for many rows, and not only a floor under a few echoes. */
export function isSteady({ values }: Column): boolean {
  const isAlone = (value: number, i: number) => value !== values[i - 1] && value !== values[i + 1];
  return (
    values.length >= LEAST_ROWS && shareOfSteps(values, (step) => step === 0) > 0.85 && !values.some(isAlone)
  );
}

/** Sets aside the columns that have no echo in them, if others do: a temperature, a clock, a frame's level. */
function withoutReadings(columns: Column[], { note, settings }: Reading): Column[] {
  if (columns[0].values.length < LEAST_ROWS || settings.columns) return columns;
  const peaks = columns.map((column) => (isSteady(column) ? 0 : peakOf(column)));
  const best = columns[peaks.indexOf(peaks.reduce((a, b) => Math.max(a, b)))];
  const isNamed = ({ words }: Column) => hintOf(words) !== undefined;
  const [bestPeak, kin] = [peakOf(best), numbered(best).stem];
  const isReading = (column: Column, i: number) => {
    if (column === best) return false;
    if (peaks[i] === 0 && column.values.some(Boolean)) return true;
    if (column.title && numbered(column).stem === kin && !isMadeUp(kin)) return false;
    return bestPeak > 12 && peaks[i] > 0 && peaks[i] < (isNamed(best) && !isNamed(column) ? 12 : 6);
  };
  const readings = columns.filter(isReading);
  for (const column of readings) column.role = 'ignored';
  if (readings.length > 0)
    note(
      `without ${readings
        .slice(0, 5)
        .map((column) => quoted(nameOf(column)))
        .join(', ')}, where no echo shows`,
    );
  return columns.filter(({ role }) => role !== 'ignored');
}

/** The signals in a sheet whose rows are taps. Columns that are none of them become `ignored`. */
export function signalsOf(sheet: Sheet, axis: Axis, reading: Reading): Signal[] {
  const [place, { values: given }] = [sheet.place(), reading.settings];
  if (having(sheet, 'imaginary').length > 0) {
    // Other columns beside complex taps, such as their magnitude, say the same again.
    for (const column of having(sheet, 'value')) column.role = 'ignored';
    restoreSigns(
      having(sheet, 'real', 'imaginary').map(({ values }) => values),
      reading,
    );
    return pairsOf(having(sheet, 'real'), having(sheet, 'imaginary'), place);
  }
  const hasPower = sheet.columns.some(({ words }) => words === 'power');
  const all = having(sheet, 'value', 'real').filter(({ words }) => !(hasPower && words === 'power db'));
  if (all.length === 0) throw new InputError(place, 'has no column of powers, amplitudes or taps.');
  for (const { values } of all) restoreSigns([values], reading);
  const columns = given === 'complex' && all.length === 2 ? all : withoutReadings(all, reading);
  const isPlain = (column: Column) => (hintOf(column.words) ?? 'taps') === 'taps' && !isInDecibels(column);
  const lookPaired = () =>
    sheet.lines.length >= LEAST_ROWS &&
    columns.every(
      (column) =>
        isSigned(column) && isPlain(column) && (columns.length === 2 || isMadeUp(numbered(column).stem)),
    ) &&
    (!isTitled(columns[0]) || !axis.delay) &&
    (axis.index || axis.delay || orderOfParts(columns.map(({ values }) => values)) !== 'complex');
  if (given === 'complex' && (columns.length > 1 || axis.delay || axis.index)) return byTurns(columns, place);
  if (!given && columns.length % 2 === 0 && lookPaired()) {
    reading.note('columns of real and imaginary parts by turns, since a magnitude is never negative');
    return byTurns(columns, place);
  }
  // Columns with one kind of title hold one kind of value, and show it better together.
  const kinds = new Map<string, ValueKind>();
  const keyOf = (column: Column) => `${numbered(column).stem} ${column.unit}`;
  return columns.map((column) => {
    const key = keyOf(column);
    if (!kinds.has(key)) {
      const kin = columns.filter((other) => keyOf(other) === key);
      const signed = kin.find(({ values }) => values.some((value) => value < 0));
      const { delay, index } = axis;
      const isCount =
        delay &&
        !isTitled(delay) &&
        middle(delay.values.subarray(1, 9).map((value, i) => value - delay.values[i])) === 1;
      const unknown = {
        ...column,
        traces: kin.map(({ values }) => values),
        subject: quoted(nameOf(signed ?? column)),
        place: sheet.place(signed?.values.findIndex((value) => value < 0)),
        axis: delay && !isCount ? ('delay' as const) : delay || index ? ('count' as const) : undefined,
      };
      for (const other of kin) numbersOf(sheet, other, allRows(sheet), undefined, -Infinity);
      kinds.set(key, column.role === 'real' && !given ? 'amplitude' : kindOf(unknown, reading));
    }
    return { name: nameOf(column), kind: kinds.get(key)!, columns: [column] };
  });
}

/** A signal's complex amplitudes in some rows. */
export function tapsIn(sheet: Sheet, { kind, columns }: Signal, rows: readonly number[]): Taps {
  const [real, imaginary] = columns.map((column) =>
    kind === 'db' ? numbersOf(sheet, column, rows, MOST_DB, -Infinity) : numbersOf(sheet, column, rows),
  );
  return imaginary ? { real, imaginary } : tapsOf(real, kind);
}

/** The same as linear power. */
export function powersIn(sheet: Sheet, signal: Signal, rows: readonly number[]): number[] {
  if (signal.kind === 'power')
    return Array.from(numbersOf(sheet, signal.columns[0], rows), (power) => Math.max(0, power));
  const { real, imaginary } = tapsIn(sheet, signal, rows);
  return Array.from(real, (part, i) => part ** 2 + imaginary[i] ** 2);
}
