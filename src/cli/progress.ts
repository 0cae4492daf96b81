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

/** Does `work` with a progress bar on standard error, or with a line now and then when that is no terminal. */
export async function withProgress<T>(work: (show: ShowProgress) => Promise<T>): Promise<T> {
  const began = performance.now();
  let dueMs = QUIET_MS;
  let bar: SingleBar | undefined;

  const show: ShowProgress = (fraction, detail) => {
    const elapsedMs = performance.now() - began;
    if (elapsedMs < dueMs || fraction >= 1) return;
    const left = fraction > 0 && `about ${duration((elapsedMs * (1 - fraction)) / fraction)} left`;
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
