// Finds what the rows of a sheet are, when each is a tap: its delay or its number.
import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { type Column, having, nameOf, risingOf, type Sheet, unitAmong } from './columns.ts';
import { evenStep, middle, peakRatio, rises, shareOfSteps } from './evidence.ts';
import { type Reading, tapStepNs } from './reading.ts';

// prettier-ignore
export const NS_PER_UNIT: Record<string, number> = {
  ps: 1e-3, ns: 1, nsec: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9, sec: 1e9, seconds: 1e9,
};
/** No profile indoors is this long or this coarse, so such times are a clock's. */
const [LONGEST_NS, LONGEST_STEP_NS] = [1e6, 1000];
export const LEAST_FRAME = 8;

export interface Axis {
  delay?: Column;
  index?: Column;
}

const mostlyRises = ({ values }: Column) => shareOfSteps(values, (step) => step > 0) > 0.8;
const counts = ({ values }: Column) =>
  values.length >= 4 && shareOfSteps(values, (step) => step === 1) > 0.85;
/** Whether a title says anything, which a data frame's own numbers do not. */
export const isTitled = (column?: Column): boolean => /\D/.test(column?.title ?? '');
export const delayUnitOf = (column: Column) => unitAmong(column, Object.keys(NS_PER_UNIT));

export function isClock(column: Column): boolean {
  const { values, words } = column;
  if (/delay|tau|τ/.test(words)) return false;
  const scale = NS_PER_UNIT[delayUnitOf(column) ?? 'ns'];
  if (!(Math.abs(middle(values)) * scale < LONGEST_NS)) return true;
  const step = middle(values.map((value, i) => value - values[i - 1]).filter((rise) => rise > 0));
  if (step * scale >= LONGEST_STEP_NS && delayUnitOf(column)) return true;
  if (values.length >= LEAST_FRAME && values.every((value) => value === values[0])) return true;
  return values.length >= 2 * LEAST_FRAME && !delayUnitOf(column) && !mostlyRises(column);
}

/** Settles which columns are the delay and the tap's number, and sets the other counters and clocks aside. */
export function axisOf(sheet: Sheet): Axis {
  const { columns, lines } = sheet;
  const [first] = columns;
  for (const column of having(sheet, 'delay')) if (isClock(column)) column.role = 'ignored';
  for (const column of having(sheet, 'frame'))
    if (lines.length > 1 && rises(column.values)) column.role = 'ignored';
  for (const column of having(sheet, 'real', 'group')) {
    if (/^(i|id)$/.test(column.words) && counts(column) && columns.length > 1) column.role = 'index';
  }
  for (const column of having(sheet, 'index')) {
    if (lines.length >= 2 * LEAST_FRAME && !mostlyRises(column) && !/^(tap|bin)/.test(column.words)) {
      column.role =
        peakRatio(column.values) > 6 && shareOfSteps(column.values, (step) => step === 0) < 0.5
          ? 'value'
          : 'ignored';
    }
  }
  if (columns.length > 1 && first.role === 'value' && rises(first.values)) {
    // A data frame is often saved with its row numbers in an untitled column.
    if (first.title === '' && columns[1].title !== '') first.role = 'index';
    else if (having(sheet, 'delay', 'index').length === 0)
      first.role = middle(first.values) < LONGEST_NS ? 'delay' : 'ignored';
  }
  if (lines.length >= 2 * LEAST_FRAME)
    for (const column of having(sheet, 'value')) if (counts(column)) column.role = 'index';
  const delays = having(sheet, 'delay');
  // Of two delays, the excess one is what statistics count from. Of two counters, one that starts again is the tap's.
  const delay =
    delays.find(({ words }) => words.startsWith('excess')) ?? delays.find(delayUnitOf) ?? delays[0];
  const indices = having(sheet, 'index');
  const index =
    indices.find(({ values }) => !rises(values)) ??
    indices.find(({ words }) => /^(tap|bin)/.test(words)) ??
    indices[0];
  const isStamp =
    delay &&
    index &&
    !delayUnitOf(delay) &&
    !/delay|tau|τ/.test(delay.words) &&
    (index.title !== '' || !delay.title);
  return { delay: isStamp ? undefined : delay, index };
}

export const unitError = (sheet: Sheet, column: Column, example: string): InputError =>
  new InputError(
    sheet.place(),
    `the unit of ${quoted(nameOf(column))} is not clear. Title it like "${example}".`,
  );

/** The delay of each of some rows, in ns. */
export function delaysOf(sheet: Sheet, { delay, index }: Axis, rows: number[], reading: Reading): number[] {
  if (!delay) {
    const stepNs = tapStepNs(reading);
    return index ? risingOf(sheet, index, rows, stepNs) : rows.map((_, i) => i * stepNs);
  }
  const [unit, { stepNs }] = [delayUnitOf(delay), reading.settings];
  const delays = risingOf(sheet, delay, rows, unit ? NS_PER_UNIT[unit] : (stepNs ?? 1));
  if (unit || stepNs !== undefined) return delays;
  const spanNs = delays[delays.length - 1] - delays[0];
  if (!delay.unit && rows.length >= 2 * LEAST_FRAME && spanNs > 1e-9 && spanNs < 1e-5) {
    reading.note('delays in seconds, by their size');
    return delays.map((seconds) => 1e9 * seconds);
  }
  if (delay.unit || (rows.length > 1 && spanNs < 0.01)) throw unitError(sheet, delay, 'delay (s)');
  reading.warn(
    `${reading.fileName}: ${quoted(nameOf(delay))} has no unit, and was taken as the delay in ns.`,
  );
  return delays;
}

/** The spacing that all the frames' taps have. */
export function commonStep(sheet: Sheet, axis: Axis, runs: number[][], reading: Reading): number {
  const steps = runs.map((rows) => evenStep(delaysOf(sheet, axis, rows, reading)));
  steps.forEach((step, i) => {
    const place = sheet.place(runs[i][0]);
    if (step === undefined) throw new InputError(place, 'a frame needs two or more evenly spaced taps.');
    if (Math.abs(step / steps[0]! - 1) > 0.01)
      throw new InputError(place, "this frame's taps are not spaced as the first's.");
  });
  return steps[0]!;
}
