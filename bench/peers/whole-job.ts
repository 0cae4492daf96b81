import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXAMPLES } from '../../src/scene/examples.ts';
import { linePlot } from '../../src/io/plot/lines.ts';
import { writePng } from '../../src/io/plot/png.ts';
import { simulate } from '../../src/run/simulate.ts';
import { REFERENCE_WINDOWS, windowDb } from '../../validation/tail-cases.ts';
import { figure, median, table } from '../report.ts';
import { sionnaTrial } from './sionna.ts';
import {
  deviation,
  meanProfile,
  noiseDb,
  rootMeanSquare,
  strongBins,
  trialInNewProcess,
  type Trial,
} from './trial.ts';

const SCENES = ['office', 'flat'] as const;
const SIONNA_SAMPLES = [10_000, 100_000, 1_000_000];
const SIONNA_SEEDS = 8;
const OUR_SAMPLES = [10, 14, 20, 28, 40, 56, 80, 110, 160, 220, 320, 450].map(
  (thousands) => 1000 * thousands,
);
const OUR_SEEDS = 24;
/** For the check of bias: about this many rays in quick runs, against one long run of as many. */
const BIAS_RAYS = 6_000_000;

interface Point extends Trial {
  samples: number;
  ms: number;
  noise: number;
}

const pointOf = (samples: number, trial: Trial): Point => ({
  ...trial,
  samples,
  ms: median(trial.timesMs),
  noise: noiseDb(trial),
});

/** How far the mean of many quick runs is from the reference windows, and bin by bin from a long run. */
function biasRow(name: (typeof SCENES)[number], samples: number, long: number[]): (string | number)[] {
  const { profiles } = trialInNewProcess(name, samples, Math.ceil(BIAS_RAYS / samples));
  const power = meanProfile(profiles);
  const windows = REFERENCE_WINDOWS[name].map(
    ([from, to, level]) => windowDb({ power, startNs: 0, stepNs: 2 }, from, to) - level,
  );
  const bins = strongBins(long);
  const apart = bins.map((bin) => 10 * Math.log10(power[bin] / long[bin]));
  const errors = bins.map(
    (bin) => (4.343 * deviation(profiles.map((one) => one[bin]))) / Math.sqrt(profiles.length) / power[bin],
  );
  const signed = (db: number) => `${db < 0 ? '' : '+'}${db.toFixed(2)}`;
  return [
    name,
    `${profiles.length} of ${figure(samples)}`,
    windows.map(signed).join(', '),
    rootMeanSquare(apart).toFixed(2),
    Math.max(...apart.map(Math.abs)).toFixed(2),
    rootMeanSquare(errors).toFixed(2),
  ];
}

/** Sionna RT and the CPU backend in turn. Ours is read at the first rung from which its noise stays below Sionna's. */
export async function wholeJob(folder: string): Promise<string> {
  const rows: (string | number)[][] = [];
  const biases: (string | number)[][] = [];
  const plots = [];
  for (const name of SCENES) {
    const theirs: Point[] = [];
    for (const samples of SIONNA_SAMPLES)
      theirs.push(pointOf(samples, await sionnaTrial(name, samples, SIONNA_SEEDS, folder)));
    const ours = OUR_SAMPLES.map((samples) => pointOf(samples, trialInNewProcess(name, samples, OUR_SEEDS)));
    const long = (await simulate(EXAMPLES[name], { backend: 'cpu', samples: BIAS_RAYS, seed: 0 })).links[0]
      .pdp.power;
    const matched = new Set<number>();
    for (const peer of theirs.slice(1)) {
      const match = ours.find((_, rung) => ours.slice(rung).every(({ noise }) => noise <= peer.noise));
      const own = match ?? ours[ours.length - 1];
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
        peer.peakMb / own.peakMb,
      ]);
      matched.add(own.samples);
    }
    for (const samples of matched) biases.push(biasRow(name, samples, long));
    const series = (label: string, points: Point[]) => ({
      label,
      x: points.map(({ ms }) => ms),
      y: points.map(({ noise }) => noise),
      style: 'both' as const,
    });
    const axes = {
      x: { label: 'Warm time (ms)', log: true },
      y: { label: 'Noise (dB)', log: true },
      width: 700,
      height: 480,
    };
    plots.push(
      linePlot({
        title: `${name}.json`,
        ...axes,
        series: [series('Bridgewave, cpu', ours), series('Sionna RT', theirs)],
      }),
    );
  }
  writeFileSync(join(folder, 'noise-against-time.png'), writePng(plots, { columns: 2 }));
  return [
    table(
      [
        'Scene',
        'Tool',
        'Samples',
        'Noise, dB',
        'Warm, ms',
        'Cold, ms',
        'Peak, MB',
        'Times faster',
        'Times less memory',
      ],
      rows,
    ),
    table(
      [
        'Scene',
        'Quick runs',
        'Less the reference: total and four windows, dB',
        'From a long run: RMS, dB',
        'Worst bin, dB',
        'Error of the mean, dB',
      ],
      biases,
    ),
  ].join('\n\n');
}
