import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { linePlot } from '../../src/io/plot/lines.ts';
import { writePng } from '../../src/io/plot/png.ts';
import { figure, median, table } from '../report.ts';
import { sionnaTrial } from './sionna.ts';
import { meanProfile, noiseDb, strongBins, trialInNewProcess, type Job, type Trial } from './trial.ts';

const LINK = { scenes: ['office', 'flat', 'floor', 'slanted'], theirs: 100_000, long: 1_000_000 };
const MAP = { scenes: ['floor'], theirs: 1_000_000, long: 400_000 };
const SEEDS = { theirs: 8, ours: 24, map: 8 };
/** Our rays, by steps of √2. */
const LADDER = Array.from({ length: 14 }, (_, rung) => Number((1000 * 2 ** (rung / 2)).toPrecision(2)));

interface Point extends Trial {
  samples: number;
  ms: number;
  noise: number;
}

const pointOf = ({ samples, isMap }: Job, trial: Trial): Point => ({
  ...trial,
  samples,
  ms: median(trial.timesMs),
  noise: noiseDb(trial, isMap),
});

/** Climbs the ladder until two rungs in a row are within the noise. The first of those two is the match. */
function climb(job: Omit<Job, 'samples'>, noise: number): { points: Point[]; match?: Point } {
  const points: Point[] = [];
  for (const samples of LADDER) {
    points.push(pointOf({ ...job, samples }, trialInNewProcess({ ...job, samples })));
    if (points.length > 1 && points.slice(-2).every((point) => point.noise <= noise))
      return { points, match: points.at(-2) };
  }
  return { points };
}

const signed = (db: number) => `${db < 0 ? '' : '+'}${db.toFixed(2)}`;

/** The mean of the quick runs over a long one: in all, and in a link's windows of delay or a map's weaker half. */
function biasOf(quick: Point, long: number[], isMap: boolean): string {
  const mean = meanProfile(quick.profiles);
  const strong = strongBins(long, isMap).sort((a, b) => (isMap ? long[b] - long[a] : 0));
  const over = (bins: number[], of: (bin: number) => number) => bins.reduce((sum, bin) => sum + of(bin), 0);
  const ratioOf = (bins: number[]) =>
    isMap
      ? over(bins, (bin) => mean[bin] / long[bin]) / bins.length
      : over(bins, (bin) => mean[bin]) / over(bins, (bin) => long[bin]);
  const windows = isMap
    ? [strong, strong.slice(strong.length >> 1)]
    : [
        [0, 200],
        [0, 10],
        [10, 30],
        [30, 60],
        [60, 100],
      ].map(([from, to]) => [...long.keys()].slice(from / 2, to / 2));
  return windows.map((bins) => signed(10 * Math.log10(ratioOf(bins)))).join(', ');
}

/** Sionna RT and the CPU backend in turn, on each scene. */
async function beside(sizes: typeof LINK, isMap: boolean, folder: string) {
  const rows: (string | number)[][] = [];
  const plots = [];
  for (const name of sizes.scenes) {
    const job = { name, isMap, samples: sizes.theirs, seeds: SEEDS.theirs };
    const peer = pointOf(job, await sionnaTrial(job, folder));
    const { points, match } = climb({ name, isMap, seeds: isMap ? SEEDS.map : SEEDS.ours }, peer.noise);
    const own = match ?? points[points.length - 1];
    const [long] = trialInNewProcess({ name, isMap, samples: sizes.long, seeds: 0 }).profiles;
    const cells = ({ samples, noise, ms, coldMs, peakMb }: Point) => [
      samples,
      noise.toFixed(2),
      ms,
      coldMs,
      peakMb,
    ];
    rows.push([name, 'Sionna RT', ...cells(peer), '', '']);
    rows.push([
      '',
      'Bridgewave',
      ...cells(own),
      match ? `**${figure(peer.ms / own.ms)}**` : 'not reached',
      biasOf(own, long, isMap),
    ]);
    const series = (label: string, all: Point[]) => ({
      label,
      x: all.map(({ ms }) => ms),
      y: all.map(({ noise }) => noise),
      style: 'both' as const,
    });
    const axes = {
      x: { label: 'Warm time (ms)', log: true },
      y: { label: 'Noise (dB)', log: true },
      width: 560,
      height: 380,
    };
    plots.push(
      linePlot({
        title: name,
        ...axes,
        series: [series('Bridgewave, cpu', points), series('Sionna RT', [peer])],
      }),
    );
  }
  const header = [
    'Scene',
    'Tool',
    'Samples',
    'Noise, dB',
    'Warm, ms',
    'Cold, ms',
    'Peak, MB',
    'Times faster',
    'Less a long run, dB',
  ];
  return { text: table(header, rows), plots };
}

export async function wholeJob(folder: string): Promise<string> {
  const { text, plots } = await beside(LINK, false, folder);
  writeFileSync(join(folder, 'noise-against-time.png'), writePng(plots, { columns: 2 }));
  return text;
}

export const wholeMap = async (folder: string): Promise<string> => (await beside(MAP, true, folder)).text;
