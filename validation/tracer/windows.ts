import type { AntennaEntry, SceneFile } from '../../src/scene/schema.ts';
import { length, minus, randomOf } from './algebra.ts';
import { type Arrival, type Job, exactPaths } from './images.ts';
import { followRay, sphereRadius } from './rays.ts';
import { roomOf } from './room.ts';
import { LIGHT_M_PER_NS } from './waves.ts';

export const WINDOWS_NS = [
  [0, 200],
  [0, 10],
  [10, 30],
  [30, 60],
  [60, 100],
];
const BATCHES = 20;

const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
export const decibels = (power: number) => 10 * Math.log10(power);

export interface Effort {
  rays: number;
  seed?: number;
  /** See `Job`. */
  fadeM?: number;
}

function antennaOf({ position, polarization = 'V', pattern = 'isotropic', orientationDeg }: AntennaEntry) {
  if (pattern !== 'isotropic' || orientationDeg)
    throw new Error('The plain tracer takes upright, isotropic antennas.');
  return { position, polarization };
}

/**
 * A scene's first link by geometric optics, at one frequency: its mirror paths of up to three reflections, and the
 * power in each window of excess delay. The errors are standard errors of the tail.
 */
export function traceWindows(scene: SceneFile, { rays, seed = 1, fadeM = 4.5 }: Effort) {
  const { frequencyGhz = 6.4896, maxOrder = 100 } = scene.settings ?? {};
  const [tx, rx] = [antennaOf(scene.transmitters[0]), antennaOf(scene.receivers[0])];
  const straightM = length(minus(tx.position, rx.position));
  const job: Job = {
    room: roomOf(scene, frequencyGhz),
    tx,
    rx,
    wavelengthM: LIGHT_M_PER_NS / frequencyGhz,
    maxOrder,
    fadeM,
    longestM: straightM + WINDOWS_NS[0][1] * LIGHT_M_PER_NS,
  };
  const tally = (sums: number[]) => (arrival: Arrival) => {
    // The sphere's far side can put an arrival a little before the straight path.
    const delayNs = Math.max(0, (arrival.lengthM - straightM) / LIGHT_M_PER_NS);
    WINDOWS_NS.forEach(([from, to], i) => (sums[i] += delayNs >= from && delayNs < to ? arrival.power : 0));
  };
  const random = randomOf(seed);
  const paths = exactPaths(job);
  const exact = WINDOWS_NS.map(() => 0);
  paths.forEach(tally(exact));

  const radius = sphereRadius(job, random);
  const perBatch = Math.ceil(rays / BATCHES);
  const batches = Array.from({ length: BATCHES }, () => {
    const sums = WINDOWS_NS.map(() => 0);
    const arrive = tally(sums);
    for (let ray = 0; ray < perBatch; ray++) followRay(job, radius, random, arrive);
    return sums.map((sum) => sum / perBatch);
  });
  const windows = WINDOWS_NS.map(([fromNs, toNs], i) => {
    const tail = total(batches.map((sums) => sums[i])) / BATCHES;
    const variance = total(batches.map((sums) => (sums[i] - tail) ** 2)) / (BATCHES * (BATCHES - 1));
    const power = exact[i] + tail;
    return {
      fromNs,
      toNs,
      db: decibels(power),
      errorDb: (4.343 * Math.sqrt(variance)) / power,
      tailDb: decibels(tail),
    };
  });
  return { paths: paths.length, pathsDb: decibels(total(paths.map(({ power }) => power))), windows };
}
