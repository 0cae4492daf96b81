import { grouped } from '../scene/limits.ts';
import type { ComparedJob, ComparedRun } from './types.ts';

/** What a job's size counts, what its speed counts, the least size that uses every kernel, and the usual sizes. */
export const JOBS: Record<ComparedJob, { unit: string; work: string; firstSize: number; sizes: number[] }> = {
  ensemble: { unit: 'realization', work: 'Paths', firstSize: 2, sizes: [1, 10, 100, 1000, 10_000] },
  link: { unit: 'ray', work: 'Rays', firstSize: 256, sizes: [1000, 10_000, 100_000, 1_000_000] },
  map: { unit: 'cell', work: 'Cells', firstSize: 1, sizes: [10, 100, 1000, 10_000] },
};

export type Column = [title: string, help: string, cell: (run: ComparedRun) => string | undefined];

const percent = (share: number | undefined, digits: number) =>
  share === undefined ? undefined : `${(100 * share).toFixed(digits)}%`;

const OF_PATHS: Column[] = [
  ['Same paths', "Within 1 mm of the CPU's.", (run) => percent(run.agreement?.pathsWithin1mm, 1)],
  [
    'Profile gap',
    "The energy that is in other bins than the CPU's.",
    (run) => percent(run.agreement?.profileDifference, 3),
  ],
];

const OF_AGREEMENT: Record<ComparedJob, Column[]> = {
  ensemble: OF_PATHS,
  link: [
    ...OF_PATHS,
    ['Gain gap dB', "From the CPU's path gain.", (run) => run.agreement?.pathGainDifferenceDb?.toFixed(3)],
  ],
  map: [
    ['Same cells', "Within 0.1 dB of the CPU's.", (run) => percent(run.mapAgreement?.cellsWithinTenthDb, 1)],
    [
      'Gain gap dB',
      "From the CPU's path gains, RMS.",
      (run) => run.mapAgreement?.pathGainDifferenceDb.toFixed(3),
    ],
  ],
};

/** A table of runs, for a terminal or a page. */
export function columnsOf(job: ComparedJob): Column[] {
  const { unit, work } = JOBS[job];
  return [
    [`${unit[0].toUpperCase()}${unit.slice(1)}s`, '', (run) => grouped(run.size)],
    [`${work}/s`, 'Over the whole time.', (run) => grouped(Math.round(run.perSecond))],
    ['Set-up ms', 'Packing, uploading and compiling.', (run) => run.setupMs.toFixed(1)],
    ['Compute ms', 'The work, and any wait for the device.', (run) => run.computeMs.toFixed(1)],
    ['Read-back ms', "Copying the device's results.", (run) => run.readbackMs.toFixed(1)],
    ...OF_AGREEMENT[job],
  ];
}
