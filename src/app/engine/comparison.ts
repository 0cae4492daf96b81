import { compareBackends, type ComparedJob, type Comparison } from '../../compare/index.ts';
import type { Call } from './rpc.ts';
import { every } from './runs.ts';

/** The page shares the cores with the runs that are being timed, so it is seldom given anything to draw. */
const REPORT_MS = 400;

export function compare(
  { job, sizes }: { job: ComparedJob; sizes: number[] },
  { signal, report }: Call<{ fraction: number; report: Comparison }>,
): Promise<Comparison> {
  const isDue = every(REPORT_MS);
  return compareBackends({
    settings: job === 'ensemble' ? {} : { model: 'physical' },
    map: job === 'map',
    sizes,
    signal,
    onProgress: (progress) => void (isDue() && report(progress)),
  });
}
