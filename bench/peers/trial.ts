import { execFileSync } from 'node:child_process';
import { EXAMPLES } from '../../src/scene/examples.ts';
import { loadScene } from '../../src/load/scene.ts';
import { simulateLoaded } from '../../src/run/simulate.ts';
import { timesOf } from '../report.ts';

/** One tool on one scene at one number of samples, in a process of its own. */
export interface Trial {
  /** From the start of the process to its first profile. */
  coldMs: number;
  /** Warm, a seed each. */
  timesMs: number[];
  profiles: number[][];
  peakMb: number;
}

const WARM_UP_RAYS = 400_000;

export async function runTrial(name: string, samples: number, seeds: number): Promise<Trial> {
  const scene = await loadScene(EXAMPLES[name]);
  const profileOf = async (seed: number) =>
    (await simulateLoaded(scene, { backend: 'cpu', samples, seed })).links[0].pdp.power;
  await profileOf(1000);
  const coldMs = performance.now();
  for (let rays = samples; rays < WARM_UP_RAYS; rays += samples) await profileOf(1001);
  const profiles: number[][] = [];
  const timesMs = await timesOf(async (run) => profiles.push(await profileOf(run + 1)), seeds, 0);
  return { coldMs, timesMs, profiles, peakMb: (process.resourceUsage().maxRSS * 1024) / 1e6 };
}

export function trialInNewProcess(name: string, samples: number, seeds: number): Trial {
  const args = [process.argv[1], 'trial', name, String(samples), String(seeds)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 })) as Trial;
}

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

/** The bins within 40 dB of the peak. */
export const strongBins = (power: number[]): number[] =>
  power.flatMap((value, bin) => (value >= 1e-4 * Math.max(...power) ? [bin] : []));

/** The RMS, over the strong bins, of the standard deviation in dB between seeds. An empty bin counts as 60 dB down. */
export function noiseDb({ profiles }: Trial): number {
  const level = meanProfile(profiles);
  const floor = 1e-6 * Math.max(...level);
  return rootMeanSquare(
    strongBins(level).map((bin) =>
      deviation(profiles.map((power) => 10 * Math.log10(Math.max(floor, power[bin])))),
    ),
  );
}
