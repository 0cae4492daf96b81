import { InputError } from '../core/errors.ts';
import type { GainTable } from '../scene/types.ts';
import { readTable, type Row, type Table } from './csv.ts';
import type { Warn } from '../core/messages.ts';
import { checkLimit, LIMITS } from '../scene/limits.ts';
import { GAIN, type GainColumn, gainColumns, type GainUnit, withoutPadding } from './gain-columns.ts';
import { decodeText } from './text.ts';

const THETA = ['theta', 'θ', 'zenith'];
const ELEVATION = ['elevation', 'elev', 'el'];
const PHI = ['phi', 'φ', 'ϕ', 'azimuth', 'az'];

/** The table is resampled every degree. */
const [ROWS, COLUMNS] = [181, 360];
const MOST_POLE_GAP_DEG = 15;
const MOST_GAP_DEG = 90;
const MOST_GAIN_DBI = 60;
const MOST_MEAN_DBI = 1;
const DIPOLE_DBI = 2.15;

/** Linear gain by φ, on one circle of θ. */
type Ring = Map<number, number>;

const decibels = (gain: number) => 10 * Math.log10(gain);
/** An angle from 0 up to 360, rounded so that equal directions get equal keys. */
const wrap = (degrees: number) => (Math.round((((degrees % 360) + 360) % 360) * 1000) / 1000) % 360;

/** A gain in dBi. A column with no unit is in `unstated`. */
function gainAt(table: Table, row: Row, { column, unit }: GainColumn, unstated: GainUnit): number {
  const value = /^-inf/i.test(row.cells[column] ?? '') ? -Infinity : table.number(row, column);
  return (unit ?? unstated) === 'linear' ? decibels(value) : unit === 'dbd' ? value + DIPOLE_DBI : value;
}

function readRings(
  table: Table,
  columns: GainColumn[],
  unstated: GainUnit,
  fileName: string,
): Map<number, Ring> {
  const [theta, elevation, phi] = [THETA, ELEVATION, PHI].map((names) => table.column(...names));
  const fail = (row: Row | undefined, reason: string): never => {
    throw new InputError(`${fileName}:${row?.line ?? 1}`, reason);
  };
  if (
    columns.length === 0 ||
    (Math.max(theta, elevation) < 0 && columns.some((column) => column.theta === undefined))
  ) {
    fail(
      table.header,
      'needs a header that names the columns: theta,phi,gain or azimuth,elevation,gain. From a solver, export the total gain, not the field.',
    );
  }
  const degrees = (row: Row, column: number) =>
    table.number(row, column) * (table.unit(column)?.startsWith('rad') ? 180 / Math.PI : 1);
  const rings = new Map<number, Ring>();
  for (const row of table.rows) {
    for (const column of columns) {
      // Cuts through the poles run θ from -180° to 180°, and the far half lies at the opposite φ.
      const around = wrap(column.theta ?? (theta >= 0 ? degrees(row, theta) : 90 - degrees(row, elevation)));
      const polar = wrap(Math.min(around, 360 - around));
      const turn = column.phi ?? (phi < 0 ? undefined : degrees(row, phi));
      const azimuth = turn === undefined ? 0 : wrap(turn + (around > 180 ? 180 : 0));
      const dbi = gainAt(table, row, column, unstated);
      if (Number.isNaN(dbi))
        fail(row, 'a linear gain cannot be negative. If it is in decibels, title the column "gain (dBi)".');
      if (dbi > MOST_GAIN_DBI) fail(row, `a gain of ${dbi} dBi is past the limit of ${MOST_GAIN_DBI}.`);
      const ring = rings.get(polar) ?? new Map<number, number>();
      const earlier = ring.get(azimuth);
      if (earlier !== undefined && Math.abs(Math.max(decibels(earlier), -20) - Math.max(dbi, -20)) > 1) {
        fail(
          row,
          'an earlier row gives this direction another gain. Keep one frequency and one polarization in the file.',
        );
      }
      rings.set(polar, ring.set(azimuth, earlier ?? 10 ** (dbi / 10)));
    }
  }
  return rings;
}

/** For each whole degree below `count`, the last of the sorted `knots` at or before it, and how far it is to the next. */
function bracket(knots: number[], count: number): { i: number; share: number }[] {
  let i = 0;
  return Array.from({ length: count }, (_, degree) => {
    while (i < knots.length - 2 && knots[i + 1] <= degree) i++;
    return { i, share: Math.min(1, Math.max(0, (degree - knots[i]) / (knots[i + 1] - knots[i]))) };
  });
}

const widestGap = (knots: number[]) =>
  knots.reduce((widest, knot, i) => Math.max(widest, knot - (knots[i - 1] ?? knot)), 0);

/** A ring's gain at each whole degree of φ, and the widest gap between its samples. */
function resampleRing(ring: Ring): { gains: number[]; gap: number } {
  const sorted = [...ring].sort(([a], [b]) => a - b);
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const closed = [[last[0] - 360, last[1]], ...sorted, [first[0] + 360, first[1]]];
  const knots = closed.map(([phi]) => phi);
  const gains = bracket(knots, COLUMNS).map(
    ({ i, share }) => closed[i][1] * (1 - share) + closed[i + 1][1] * share,
  );
  return { gains, gap: widestGap(knots) };
}

/** The gain on the grid, interpolated in power, and its mean over the sphere in dBi. */
function resample(
  rings: Map<number, Ring>,
  hasPhi: boolean,
  fileName: string,
): { gain: Float32Array; meanDbi: number } {
  const thetas = [...rings.keys()].sort((a, b) => a - b);
  const [first, last] = [thetas[0], thetas[thetas.length - 1]];
  if (Math.max(first, 180 - last) > MOST_POLE_GAP_DEG || widestGap(thetas) > MOST_GAP_DEG) {
    const reason = `has ${thetas.length} values of theta, from ${first}° to ${last}°, which do not cover the sphere.`;
    throw new InputError(
      fileName,
      `${reason} Give theta from 0 to 180, or elevation from -90 to 90, in degrees.`,
    );
  }
  const ringAt = (theta: number) => {
    const { gains, gap } = resampleRing(rings.get(theta) as Ring);
    if (!hasPhi || gap <= MOST_GAP_DEG || theta % 180 === 0) return gains;
    const reason = `at theta ${theta}° it has no gain over ${gap}° of phi.`;
    throw new InputError(
      fileName,
      `${reason} Go all round, or leave the column out for a pattern that is the same all round.`,
    );
  };
  const gain = new Float32Array(ROWS * COLUMNS);
  let mean = 0;
  bracket(thetas, ROWS).forEach(({ i, share }, row) => {
    const [above, below] = [ringAt(thetas[i]), ringAt(thetas[i + 1])];
    const weight = (Math.sin((row * Math.PI) / 180) * Math.PI) / (2 * 180 * COLUMNS);
    for (let column = 0; column < COLUMNS; column++) {
      gain[row * COLUMNS + column] = above[column] * (1 - share) + below[column] * share;
      mean += weight * gain[row * COLUMNS + column];
    }
  });
  return { gain, meanDbi: decibels(mean) };
}

/** Whether a column varies and is never negative. In dBi, that would be more power than the antenna is fed. */
function mayBeLinear(table: Table, column: GainColumn): boolean {
  if (column.unit) return false;
  const values = table.rows.map((row) => gainAt(table, row, column, 'dbi'));
  return values.every((value) => value >= 0) && values.some((value) => value !== values[0]);
}

/**
 * Reads an antenna's gain by theta and phi, or by azimuth and elevation, and interpolates it in power.
 * With no column for phi or azimuth, the pattern is the same all round.
 */
export function readGainTable(content: Uint8Array | string, fileName: string, warn: Warn): GainTable {
  checkLimit(content.length, LIMITS.textBytes, 'bytes', fileName);
  const text = withoutPadding(decodeText(content, fileName, warn));
  const table = readTable(text, fileName, { names: [...THETA, ...ELEVATION, ...PHI, ...GAIN], warn });
  const columns = gainColumns(table, fileName);
  const hasPhi = table.column(...PHI) >= 0 || columns.some(({ phi }) => phi !== undefined);
  const readAs = (unstated: GainUnit) =>
    resample(readRings(table, columns, unstated, fileName), hasPhi, fileName);
  const linear = columns.length > 0 && mayBeLinear(table, columns[0]) && readAs('linear');
  const { gain, meanDbi } = linear && linear.meanDbi <= MOST_MEAN_DBI ? linear : readAs('dbi');
  if (linear && gain === linear.gain) {
    warn(
      `${fileName}: its gain has no unit and is never negative, so it was read as linear. Title the column "gain (linear)" or "gain (dBi)".`,
    );
  } else if (meanDbi > MOST_MEAN_DBI) {
    warn(
      `${fileName}: its mean gain over the sphere is ${meanDbi.toFixed(1)} dBi, but a passive antenna's is at most 0. Is it in ${columns[0].unit === 'linear' ? 'linear units' : 'dBi'}?`,
    );
  }
  return { rows: ROWS, columns: COLUMNS, gain };
}
