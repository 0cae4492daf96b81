import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { distance, type Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/packed/index.ts';
import type { Antenna, GainTable, Material } from '../../scene/types.ts';

/** Two antennas, with their positions relative to the geometry's origin. */
export interface Ends {
  tx: Antenna;
  rx: Antenna;
}

/** What every task of the physical model is given. Workers keep each part for as long as it stays the same. */
export type Stage = {
  geometry: Geometry;
  materials: Material[];
  ends: Ends;
};

/** The fields of `Job` in kernels/physical/job.ts, which explains them, in its order. */
const INTEGERS = [
  'key',
  'emitted',
  'gathered',
  'maxOrder',
  'exactOrder',
  'joinOrder',
  'binCount',
  'knownMask',
  'cellMask',
] as const;
const FLOATS = [
  'binsPerMetre',
  'reach',
  'cellSize',
  'sphereRadius',
  'sphereVolume',
  'faint',
  'levelling',
] as const;
export type Job = Record<(typeof INTEGERS)[number] | (typeof FLOATS)[number], number>;

const JOB_WORDS = 20;
const ANTENNA_WORDS = 20;
export const JOB_BYTES = 4 * (JOB_WORDS + 2 * ANTENNA_WORDS);

/** The directivity of a half-wave dipole: 4/Cin(2π). */
const DIPOLE_PEAK = 1.640922;
const DIPOLE_ROWS = 1441;
let dipole: GainTable | undefined;

function tableOf({ pattern }: Antenna): GainTable | undefined {
  if (pattern !== 'dipole') return pattern === 'isotropic' ? undefined : pattern;
  return (dipole ??= {
    rows: DIPOLE_ROWS,
    columns: 1,
    gain: Float32Array.from({ length: DIPOLE_ROWS }, (_, row) => {
      const theta = (Math.PI * row) / (DIPOLE_ROWS - 1);
      const isPole = row % (DIPOLE_ROWS - 1) === 0;
      return isPole ? 0 : DIPOLE_PEAK * (Math.cos((Math.PI / 2) * Math.cos(theta)) / Math.sin(theta)) ** 2;
    }),
  });
}

/** The antenna's own x, y and z axes in the scene's frame. Right angles come out exact. */
function axesOf({ orientationDeg }: Antenna): Vec3[] {
  const clean = (value: number) => (Math.abs(value) < 1e-15 ? 0 : value);
  const [cy, cp, cr] = orientationDeg.map((angle) => clean(Math.cos((angle * Math.PI) / 180)));
  const [sy, sp, sr] = orientationDeg.map((angle) => clean(Math.sin((angle * Math.PI) / 180)));
  return [
    [cy * cp, sy * cp, -sp],
    [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
    [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
  ];
}

/** Both antennas' gain tables, one after the other. */
export function patternsOf({ tx, rx }: Ends): Float32Array {
  const [first, second] = [tx, rx].map((antenna) => tableOf(antenna)?.gain ?? new Float32Array());
  const patterns = new Float32Array(first.length + second.length);
  patterns.set(first);
  patterns.set(second, first.length);
  return patterns;
}

/** The record that kernels and shaders read: a `Job`, with 0 for what is not given, and the two antennas. */
export function jobRecord(job: Partial<Job>, { geometry, ends: { tx, rx } }: Stage): Uint32Array {
  const words = new Uint32Array(JOB_BYTES / 4);
  const floats = new Float32Array(words.buffer);
  INTEGERS.forEach((name, i) => (words[i] = job[name] ?? 0));
  FLOATS.forEach((name, i) => (floats[INTEGERS.length + i] = job[name] ?? 0));
  floats.set([Math.cos(geometry.heading), Math.sin(geometry.heading)], INTEGERS.length + FLOATS.length);
  let start = 0;
  [tx, rx].forEach((antenna, i) => {
    const at = JOB_WORDS + i * ANTENNA_WORDS;
    const table = tableOf(antenna);
    [antenna.position, ...axesOf(antenna)].forEach((vector, row) => floats.set(vector, at + 4 * row));
    words.set(
      [start, table?.rows ?? 0, table?.columns ?? 0, ['V', 'H', 'both'].indexOf(antenna.polarization)],
      at + 16,
    );
    start += table?.gain.length ?? 0;
  });
  return words;
}

/** The length of the longest path that a profile of `spanNs` holds. */
export const reachOf = ({ tx, rx }: Ends, spanNs: number): number =>
  distance(tx.position, rx.position) + spanNs * LIGHT_M_PER_NS;
