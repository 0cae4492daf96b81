import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { checkLimit } from '../../scene/limits.ts';
import { allRows, type Column, having, linksOf, nameOf, numbersOf, type Sheet } from './columns.ts';
import { evenStep, type Trace } from './evidence.ts';
import { type Family, withoutExtras } from './families.ts';
import { frameMaker } from './frame.ts';
import { type Reading, tapStepNs, type ValueKind } from './reading.ts';
import { MEASURED_LIMITS, type Series } from './types.ts';
import { isInDecibels, KIND_WORDS, kindOf, MOST_DB, restoreSigns, type Taps, tapsOf } from './values.ts';

const traceOf = (columns: Column[], row: number): Trace =>
  new Float64Array(columns.map(({ values }) => values[row]));

/** The rows that are whole frames. The others are listed as skipped. */
function wholeRows(sheet: Sheet, columns: Column[], reading: Reading): number[] {
  const least =
    isInDecibels(columns[0]) || reading.settings.values === 'db' ? -Infinity : -MEASURED_LIMITS.magnitude;
  const [preamble] = having(sheet, 'preamble');
  const isBad = (row: number) => (column: Column) =>
    !(column.values[row] >= least && column.values[row] < MEASURED_LIMITS.magnitude);
  const faultOf = (row: number) => {
    if (columns.some(isBad(row))) return 'its taps are cut short or damaged';
    if (preamble && !(preamble.values[row] >= 1)) return 'its preamble count is missing or zero';
    return columns.every(({ values }) => values[row] === 0) ? 'its taps are all zero' : undefined;
  };
  const rows = allRows(sheet).filter((row) => {
    const reason = faultOf(row);
    if (reason) reading.skipped.push({ line: sheet.lines[row], reason });
    return !reason;
  });
  if (rows.length > 0) return rows;
  const bad = columns.find(isBad(0));
  if (bad) numbersOf(sheet, bad, [0]);
  throw new InputError(sheet.place(0), `no frame is usable. The first was skipped because ${faultOf(0)}.`);
}

/** The taps of each usable row. */
function framesOf(
  sheet: Sheet,
  family: Family,
  reading: Reading,
): { kind: ValueKind; taps: Map<number, Taps> } {
  const { stem, columns, imaginary } = family;
  const rows = wholeRows(sheet, [...columns, ...(imaginary ?? [])], reading);
  const traces = rows.map((row) => traceOf(columns, row));
  const others = imaginary && rows.map((row) => traceOf(imaginary, row));
  restoreSigns([...traces, ...(others ?? [])], reading);
  if (others) {
    return {
      kind: 'complex',
      taps: new Map(rows.map((row, i) => [row, { real: traces[i], imaginary: others[i] }])),
    };
  }
  const subject = columns[0].title ? `the row from ${quoted(nameOf(columns[0]))} on` : 'the row';
  const kind = kindOf(
    { words: stem, unit: columns[0].unit, traces, subject, place: sheet.place(rows[0]) },
    reading,
  );
  if ((kind === 'complex' || kind === 'halves') && columns.length % 2) {
    throw new InputError(
      sheet.place(),
      `has ${columns.length} numbers in a frame, and complex taps need an even count. Choose them with --columns.`,
    );
  }
  if (kind === 'db') for (const column of columns) numbersOf(sheet, column, rows, MOST_DB, -Infinity);
  return { kind, taps: new Map(rows.map((row, i) => [row, tapsOf(traces[i], kind)])) };
}

/** Reads a sheet that has a frame on each row. Each family of columns is a link of its own. */
export function readWide(
  sheet: Sheet,
  families: Family[],
  reading: Reading,
): { what: string; series: Series[] } {
  for (const column of having(sheet, 'group')) {
    const isSerial =
      column.words === 'id' &&
      new Set(sheet.lines.map((_, row) => column.cell(row))).size === sheet.lines.length;
    if (isSerial) column.role = 'ignored';
  }
  const [links, frameOf] = [linksOf(sheet), frameMaker(sheet)];
  checkLimit(links.size * families.length, MEASURED_LIMITS.series, 'links', reading.fileName);
  const kinds = new Set<string>();
  const series = families.flatMap((whole) => {
    const family = withoutExtras(whole, sheet, reading);
    const { numbers, columns } = family;
    if (evenStep(numbers) === undefined) {
      const gap = numbers.findIndex(
        (number, i) => i > 0 && number - numbers[i - 1] > 1.5 * (numbers[1] - numbers[0]),
      );
      throw new InputError(
        sheet.place(),
        `the taps' numbers are not evenly spaced, as at ${quoted(nameOf(columns[Math.max(1, gap)]))}.`,
      );
    }
    if (columns.some(({ index }, i) => i > 0 && index < columns[i - 1].index))
      reading.note('taps in the order of their numbers');
    if (family.stepNs) reading.note('titles that are delays in ns');
    const { kind, taps } = framesOf(sheet, family, reading);
    kinds.add(KIND_WORDS[kind]);
    const stepNs = reading.settings.stepNs ?? family.stepNs ?? tapStepNs(reading);
    // Titles that count from 1 do not make the index do so.
    const firstTap = numbers[0] > 1 && !family.stepNs ? numbers[0] : 0;
    return [...links].flatMap(([key, rows]): Series[] => {
      const frames = rows.filter((row) => taps.has(row)).map((row) => frameOf(taps.get(row)!, row, firstTap));
      const name = [key, families.length > 1 && family.stem].filter(Boolean).join(' ') || reading.name;
      return frames.length > 0 ? [{ kind: 'frames', name, stepNs, frames }] : [];
    });
  });
  return { what: `with a frame of ${[...kinds].join(' and ')} on each row`, series };
}
