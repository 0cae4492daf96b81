// Bridgewave's own files, which say exactly what they hold.
import { InputError } from '../../core/errors.ts';
import { linksOf, numbersOf, risingOf, type Sheet } from './columns.ts';
import type { Reading } from './reading.ts';
import { MEASURED_LIMITS, type PowerSeries } from './types.ts';
import type { Variable } from './variables.ts';

const NO_PROFILE = "is a map or a summary of Bridgewave's, and holds no profile.";

/** Our files give each bin's start, and a measured sample counts where it stands. */
function fromBins(name: string, starts: number[], power: ArrayLike<number>, simulated: boolean): PowerSeries {
  const half = starts.length > 1 ? (starts[1] - starts[0]) / 2 : 0;
  // A link with no path has no bins.
  const delayNs = starts.length > 0 ? starts.map((start) => start + half) : [0];
  return {
    kind: 'power',
    name,
    delayNs,
    power: delayNs.map((_, i) => Math.max(0, power[i] ?? 0)),
    timed: true,
    simulated,
  };
}

/** A table of profiles or of paths. Nothing for anyone else's table, and for a frequency response, which is like any other. */
export function readOwnTable(sheet: Sheet, reading: Reading) {
  const titled = (title: string) => sheet.columns.find((column) => column.title === title);
  if (!titled('bridgewave') || titled('frequencyGhz')) return undefined;
  const [excess, power, delay, level] = ['excessDelayNs', 'power', 'delayNs', 'powerDb'].map(titled);
  const series = [...linksOf(sheet)].map(([key, rows]): PowerSeries => {
    const name = key || reading.name;
    if (excess && power)
      return fromBins(name, risingOf(sheet, excess, rows, 1), numbersOf(sheet, power, rows), !!titled('tx'));
    if (!delay || !level) throw new InputError(reading.fileName, NO_PROFILE);
    const delays = numbersOf(sheet, delay, rows);
    const order = [...rows.keys()].sort((a, b) => delays[a] - delays[b]);
    const powerOf = (i: number) =>
      Math.min(10 ** (level.values[rows[i]] / 10) || 0, MEASURED_LIMITS.magnitude);
    return {
      kind: 'power',
      name,
      delayNs: order.map((i) => delays[i] - delays[order[0]]),
      power: order.map(powerOf),
      timed: true,
      simulated: true,
    };
  });
  return { what: `of Bridgewave's own ${excess ? 'profiles' : 'paths'}`, series };
}

function checked(series: PowerSeries[], fileName: string): PowerSeries[] {
  const isSound = ({ delayNs, power }: PowerSeries) =>
    delayNs.every(
      (delay, i) =>
        Math.abs(delay) < MEASURED_LIMITS.magnitude &&
        !(delay <= delayNs[i - 1]) &&
        power[i] < MEASURED_LIMITS.magnitude,
    );
  if (series.length > 0 && series.every(isSound)) return series;
  throw new InputError(fileName, "is a file of Bridgewave's, but its profiles are missing or damaged.");
}

/** The profiles of a result or of an analysis. Nothing for other JSON. */
export function readOwnJson(value: unknown, { fileName }: Reading): PowerSeries[] | undefined {
  const { bridgewave, links } = Object(value) as { bridgewave?: unknown; links?: unknown };
  if (typeof bridgewave !== 'string') return undefined;
  if (!Array.isArray(links)) throw new InputError(fileName, NO_PROFILE);
  const series = links.map((link) => {
    const { name, tx, rx, pdp } = Object(link) as Record<string, unknown>;
    const { startNs, stepNs, power } = Object(pdp) as Record<string, unknown>;
    const bins = Array.isArray(power) ? power.map(Number) : [NaN];
    return fromBins(
      String(name ?? `${tx} → ${rx}`),
      bins.map((_, i) => Number(startNs) + i * Number(stepNs)),
      bins,
      name === undefined,
    );
  });
  return checked(series, fileName);
}

/** The profiles of a result or an analysis, or the channels of a dataset's shard. Nothing for other arrays. */
export function readOwnArrays(variables: Variable[], reading: Reading): PowerSeries[] | undefined {
  const [mark, power, delay, counts, tx, rx, link, steps, taps] =
    'bridgewave pdpPower pdpDelayNs pdpPowerCount tx rx link tapStepNs taps'
      .split(' ')
      .map((name) => variables.find((variable) => variable.name === name));
  const rowOf = ({ shape, real }: Variable, row: number, values = real) =>
    values.subarray(row * shape[1], (row + 1) * shape[1]);
  const rows = ({ shape }: Variable) =>
    shape.length === 2 && shape[0] <= MEASURED_LIMITS.series ? [...Array(shape[0]).keys()] : [];
  if (taps?.imaginary && steps && steps.real.length === taps.shape[0]) {
    const series = rows(taps).map((row): PowerSeries => {
      const imaginary = rowOf(taps, row, taps.imaginary);
      const energy = Array.from(rowOf(taps, row), (part, i) => part ** 2 + imaginary[i] ** 2);
      return {
        kind: 'power',
        name: `channel ${row}`,
        delayNs: energy.map((_, i) => i * (steps.real[row] || 1)),
        power: energy,
        timed: false,
      };
    });
    return checked(series, reading.fileName);
  }
  if (!mark) return undefined;
  if (!power || !delay || !counts) throw new InputError(reading.fileName, NO_PROFILE);
  const series = rows(power).map((row) => {
    const name = link?.texts?.[row] ?? `${tx?.texts?.[row]} → ${rx?.texts?.[row]}`;
    return fromBins(name, [...rowOf(delay, row).subarray(0, counts.real[row])], rowOf(power, row), !link);
  });
  return checked(series, reading.fileName);
}
