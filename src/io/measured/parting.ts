// Finds where each frame begins, when frames follow one another down the rows.
import { groupBy } from '../../core/groups.ts';
import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { type Axis, isTitled, LEAST_FRAME } from './axis.ts';
import { type Column, having, nameOf, type Sheet } from './columns.ts';
import { areAlike, greatest, middle, peakRatio, type Trace } from './evidence.ts';
import { AmbiguityError, type Reading } from './reading.ts';
import { MEASURED_LIMITS } from './types.ts';

/** The lengths of the chips' accumulators. */
const CHIP_TAPS = [992, 1016];

/** Each frame's rows, and how they were told apart. */
interface Parting {
  runs: number[][];
  how: string;
}

const chunksOf = (rows: number[], length: number) =>
  Array.from({ length: Math.ceil(rows.length / length) }, (_, i) => rows.slice(i * length, (i + 1) * length));

function cut(rows: number[], begins: (row: number, before: number) => boolean): number[][] {
  const runs: number[][] = [];
  rows.forEach((row, i) =>
    i === 0 || begins(row, rows[i - 1]) ? runs.push([row]) : runs[runs.length - 1].push(row),
  );
  return runs;
}

const couldBeFrames = (runs: number[][]) =>
  runs.length > 1 && middle(runs.map(({ length }) => length)) >= LEAST_FRAME;

/** By a delay or a tap's number that comes more than once. */
function byAxis(along: Column, rows: number[]): Parting | undefined {
  const [{ values }, name] = [along, quoted(nameOf(along))];
  const runs = cut(rows, (row, before) => values[row] < values[before]);
  // One row out of order is a fault, not a new frame.
  const restarts = runs.every(
    (run, i) => i === 0 || values[run[0]] < values[runs[i - 1][runs[i - 1].length >> 1]],
  );
  if (couldBeFrames(runs) && restarts) return { runs, how: `a new frame where ${name} starts again` };
  const byTap = [...groupBy(rows, (row) => values[row]).values()];
  if (
    byTap.length < LEAST_FRAME ||
    byTap[0].length < 2 ||
    byTap.some(({ length }) => length !== byTap[0].length)
  )
    return undefined;
  return {
    runs: byTap[0].map((_, k) => byTap.map((same) => same[k])),
    how: `a frame for each time that a value of ${name} comes`,
  };
}

/** By a reading that holds for a frame, or by empty lines. The finest that leaves echoes in most frames wins. */
function byMarks(sheet: Sheet, rows: number[], magnitudes: Trace): Parting | undefined {
  const partings = having(sheet, 'ignored', 'firstPath', 'preamble').map((column) => ({
    runs: cut(rows, (row, before) => column.cell(row) !== column.cell(before)),
    how: `a new frame where ${quoted(nameOf(column))} changes`,
  }));
  const { lines } = sheet;
  partings.push({
    runs: cut(rows, (row, before) => lines[row] - lines[before] > row - before),
    how: 'a new frame after each gap in the rows',
  });
  const strong = greatest(magnitudes) / 8;
  const haveEchoes = ({ runs }: Parting) => {
    let at = 0;
    const peaks = runs.map(({ length }) => greatest(magnitudes.subarray(at, (at += length))));
    return peaks.filter((peak) => peak > strong).length > runs.length / 2 || peakRatio(magnitudes) < 6;
  };
  const evened = ({ runs, how }: Parting): Parting => {
    // Two frames running may have the same reading.
    const shortest = runs.reduce((least, { length }) => Math.min(least, length), Infinity);
    return {
      runs:
        shortest >= LEAST_FRAME && runs.every(({ length }) => length % shortest === 0)
          ? chunksOf(rows, shortest)
          : runs,
      how,
    };
  };
  return partings
    .filter(({ runs }) => couldBeFrames(runs))
    .map(evened)
    .filter(haveEchoes)
    .sort((a, b) => b.runs.length - a.runs.length)[0];
}

/** The length after which magnitudes repeat, if they do. */
function periodOf(magnitudes: Trace): number | undefined {
  const [{ length }, peak] = [magnitudes, greatest(magnitudes)];
  if (peakRatio(magnitudes) < 6) return undefined;
  for (let period = 2 * LEAST_FRAME; period <= Math.min(length / 2, MEASURED_LIMITS.tapsInFrame); period++) {
    if (length % period) continue;
    const chunks = Array.from({ length: length / period }, (_, i) =>
      magnitudes.subarray(i * period, (i + 1) * period),
    );
    if (chunks.every((chunk) => greatest(chunk) > 0.6 * peak) && areAlike(chunks)) return period;
  }
  return undefined;
}

function partingOf(sheet: Sheet, axis: Axis, rows: number[], magnitudesOf: () => Trace): Parting | undefined {
  const along = axis.delay ?? axis.index;
  const repeated = along && byAxis(along, rows);
  // A delay that never starts again is one profile's. A bare counter may only number the rows.
  if (repeated || isTitled(axis.delay) || (along?.words.match(/^(tap|bin)/) && rows.length <= CHIP_TAPS[1]))
    return repeated;
  const magnitudes = magnitudesOf();
  const marked = byMarks(sheet, rows, magnitudes);
  const length = marked?.runs[0].length ?? rows.length;
  const period = periodOf(magnitudes.subarray(0, length));
  if (period === undefined || rows.length % period) return marked;
  if (CHIP_TAPS.includes(period))
    return { runs: chunksOf(rows, period), how: `a new frame every ${period} rows` };
  throw new AmbiguityError(
    sheet.place(rows[period]),
    `the taps repeat every ${period} rows, so they could be one frame or several. Add a column "frame", or give --taps ${period} or --taps ${length}.`,
    [period, length].map((taps) => ({ label: `Frames of ${taps} taps`, settings: { taps } })),
  );
}

/** A link's rows, frame by frame, or nothing if they are one profile. */
export function framesIn(
  sheet: Sheet,
  axis: Axis,
  rows: number[],
  magnitudes: () => Trace,
  reading: Reading,
): number[][] | undefined {
  const { taps } = reading.settings;
  if (taps && rows.length % taps) {
    throw new InputError(
      reading.fileName,
      `its ${rows.length} rows are not a whole number of frames of ${taps} taps.`,
    );
  }
  if (taps) return chunksOf(rows, taps);
  const [frame] = having(sheet, 'frame');
  if (frame) return [...groupBy(rows, frame.cell).values()];
  const parting = partingOf(sheet, axis, rows, magnitudes);
  if (parting) reading.note(parting.how);
  return parting?.runs;
}
