import { InputError } from '../core/errors.ts';
import type { GainTable } from '../scene/types.ts';
import { readTable, type Row, type Table } from './csv.ts';
import { quoted, type Warn } from '../core/messages.ts';

const THETA = ['theta', 'θ', 'zenith'];
const ELEVATION = ['elevation', 'elev', 'el'];
const PHI = ['phi', 'φ', 'ϕ', 'azimuth', 'az'];
const GAIN = ['gain', 'realizedgain', 'gaintotal', 'totalgain', 'dbi', 'directivity'];

/** The table is resampled every degree. */
const [ROWS, COLUMNS] = [181, 360];
const MOST_POLE_GAP_DEG = 15;
const MOST_GAP_DEG = 90;
const MOST_GAIN_DBI = 60;

/** Linear gain by φ, on one circle of θ. */
type Ring = Map<number, number>;

const decibels = (gain: number) => 10 * Math.log10(gain);
/** An angle from 0 up to 360, rounded so that equal directions get equal keys. */
const wrap = (degrees: number) => (Math.round((((degrees % 360) + 360) % 360) * 1000) / 1000) % 360;

function readRings(table: Table, fileName: string): Map<number, Ring> {
  const [theta, elevation, phi, gain] = [THETA, ELEVATION, PHI, GAIN].map((names) => table.column(...names));
  const fail = (row: Row | undefined, reason: string): never => {
    throw new InputError(`${fileName}:${row?.line ?? 1}`, reason);
  };
  if (gain < 0 || Math.max(theta, elevation) < 0) {
    fail(table.header, 'needs a header that names the columns: theta,phi,gain or azimuth,elevation,gain.');
  }
  const unit = table.unit(gain) ?? 'dbi';
  if (unit !== 'dbi' && unit !== 'db') fail(table.header, `the gain must be in dBi, not ${quoted(unit)}.`);
  const degrees = (row: Row, column: number) =>
    table.number(row, column) * (table.unit(column)?.startsWith('rad') ? 180 / Math.PI : 1);
  const rings = new Map<number, Ring>();
  for (const row of table.rows) {
    // Cuts through the poles run θ from -180° to 180°, and the far half lies at the opposite φ.
    const around = wrap(theta >= 0 ? degrees(row, theta) : 90 - degrees(row, elevation));
    const polar = wrap(Math.min(around, 360 - around));
    const azimuth = phi < 0 ? 0 : wrap(degrees(row, phi) + (around > 180 ? 180 : 0));
    const dbi = /^-inf/i.test(row.cells[gain] ?? '') ? -Infinity : table.number(row, gain);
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

/**
 * Reads an antenna's gain in dBi by theta and phi, or by azimuth and elevation, and interpolates it in power.
 * With no column for phi or azimuth, the pattern is the same all round.
 */
export function readGainTable(content: Uint8Array | string, fileName: string, warn: Warn): GainTable {
  const table = readTable(content, fileName, { names: [...THETA, ...ELEVATION, ...PHI, ...GAIN], warn });
  const rings = readRings(table, fileName);
  const thetas = [...rings.keys()].sort((a, b) => a - b);
  const [first, last] = [thetas[0], thetas[thetas.length - 1]];
  if (Math.max(first, 180 - last) > MOST_POLE_GAP_DEG || widestGap(thetas) > MOST_GAP_DEG) {
    const reason = `has ${thetas.length} values of theta, from ${first}° to ${last}°, which do not cover the sphere.`;
    throw new InputError(
      fileName,
      `${reason} Give theta from 0 to 180, or elevation from -90 to 90, in degrees.`,
    );
  }
  const hasPhi = table.column(...PHI) >= 0;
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
  if (decibels(mean) > 1) {
    warn(
      `${fileName}: its mean gain over the sphere is ${decibels(mean).toFixed(1)} dBi, but a passive antenna's is at most 0. Is it in dBi?`,
    );
  }
  return { rows: ROWS, columns: COLUMNS, gain };
}
