import { SingleBar } from 'cli-progress';
import { duration } from './format.ts';
import { note } from './terminal.ts';

/** A run shorter than this shows nothing. */
const QUIET_MS = 1000;
const REDRAW_MS = 100;
/** A log gets lines at gaps that double up to this. */
const LONGEST_GAP_MS = 60_000;

/** Takes how much is done, from 0 to 1, and words such as "link 3 of 20". */
export type ShowProgress = (fraction: number, detail?: string) => void;

/** Estimates the time left from the pace since the first step, which is slow because it pays for the start-up. */
function estimator(): (elapsedMs: number, fraction: number) => number | undefined {
  let first: { elapsedMs: number; fraction: number } | undefined;
  return (elapsedMs, fraction) => {
    if (fraction > 0) first ??= { elapsedMs, fraction };
    if (!first || fraction <= first.fraction || elapsedMs - first.elapsedMs < QUIET_MS / 2) return undefined;
    return ((elapsedMs - first.elapsedMs) * (1 - fraction)) / (fraction - first.fraction);
  };
}

/**
 * Does `work` with a progress bar on standard error, or with a line now and then when that is no terminal.
 * Work whose steps are far from even should have no `estimate`.
 */
export async function withProgress<T>(
  work: (show: ShowProgress) => Promise<T>,
  { estimate = true } = {},
): Promise<T> {
  const began = performance.now();
  let dueMs = QUIET_MS;
  let bar: SingleBar | undefined;
  const timeLeft = estimator();

  const show: ShowProgress = (fraction, detail) => {
    const elapsedMs = performance.now() - began;
    const leftMs = estimate && timeLeft(elapsedMs, fraction);
    if (elapsedMs < dueMs || fraction >= 1) return;
    const left = leftMs && `about ${duration(Math.max(1000, leftMs))} left`;
    const text = [`${Math.floor(100 * fraction)}%`, detail, left].filter(Boolean).join(', ');
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') {
      dueMs = elapsedMs + Math.min(LONGEST_GAP_MS, Math.max(elapsedMs, 4 * QUIET_MS));
      return note(text);
    }
    dueMs = elapsedMs + REDRAW_MS;
    if (bar) return bar.update(fraction, { text });
    // The cursor and line wrapping are left alone, so there is nothing to restore after Ctrl-C.
    bar = new SingleBar({ format: '[{bar}] {text}', barsize: 20, linewrap: true, clearOnComplete: true });
    bar.start(1, fraction, { text });
  };

  try {
    return await work(show);
  } finally {
    dueMs = Infinity;
    bar?.stop();
  }
}
