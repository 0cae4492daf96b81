import { loadScene } from '../../src/load/scene.ts';
import { mapLoaded } from '../../src/run/map.ts';
import { simulateLoaded } from '../../src/run/simulate.ts';
import { inNewProcess, peakMb, timesOf } from '../report.ts';
import { MAP_GRID, sceneNamed } from '../scenes.ts';

/** One tool on one scene at one number of samples, in a process of its own. */
export interface Trial {
  /** From the start of the process to its first profile. */
  coldMs: number;
  /** Warm, a seed each. */
  timesMs: number[];
  profiles: number[][];
  peakMb: number;
}

export interface Job {
  name: string;
  samples: number;
  /** With none, the cold run is the one profile. */
  seeds: number;
  /** A map's profile is its cells' path gains. */
  isMap?: boolean;
}

const WARM_UP_MS = 1500;

export async function runTrial({ name, samples, seeds, isMap }: Job): Promise<Trial> {
  const scene = await loadScene(sceneNamed(name));
  const profileOf = async (seed: number) => {
    const settings = { backend: 'cpu', diffraction: 'off', samples, seed } as const;
    if (!isMap) return (await simulateLoaded(scene, settings)).links[0].pdp.power;
    const { layers } = await mapLoaded(scene, MAP_GRID, settings);
    return layers[0].pathGainDb.map((level) => (level === null ? 0 : 10 ** (level / 10)));
  };
  const first = await profileOf(1000);
  const coldMs = performance.now();
  if (seeds === 0) return { coldMs, timesMs: [], profiles: [first], peakMb: peakMb() };
  while (performance.now() < coldMs + WARM_UP_MS) await profileOf(1001);
  const profiles: number[][] = [];
  const timesMs = await timesOf(async (run) => profiles.push(await profileOf(run + 1)), seeds, 0);
  return { coldMs, timesMs, profiles, peakMb: peakMb() };
}

export const trialInNewProcess = (job: Job): Trial => inNewProcess('trial', job) as Trial;

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const rootMeanSquare = (values: number[]): number =>
  Math.sqrt(mean(values.map((value) => value * value)));
export const meanProfile = (profiles: number[][]): number[] =>
  profiles[0].map((_, bin) => mean(profiles.map((power) => power[bin])));

export function deviation(values: number[]): number {
  const centre = mean(values);
  return (
    rootMeanSquare(values.map((value) => value - centre)) * Math.sqrt(values.length / (values.length - 1))
  );
}

/** A map's cells count from this path gain up: -95 dB. */
const LEAST_CELL = 10 ** -9.5;

/** A link's bins within 40 dB of the peak, or a map's cells above -95 dB. */
export function strongBins(power: number[], isMap = false): number[] {
  const least = isMap ? LEAST_CELL : 1e-4 * Math.max(...power);
  return power.flatMap((value, bin) => (value >= least ? [bin] : []));
}

/** The RMS, over the strong bins, of the standard deviation in dB between seeds. An empty bin counts as 20 dB under those. */
export function noiseDb({ profiles }: Trial, isMap = false): number {
  const level = meanProfile(profiles);
  const floor = isMap ? LEAST_CELL / 100 : 1e-6 * Math.max(...level);
  return rootMeanSquare(
    strongBins(level, isMap).map((bin) =>
      deviation(profiles.map((power) => 10 * Math.log10(Math.max(floor, power[bin])))),
    ),
  );
}
