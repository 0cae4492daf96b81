import type { Run } from '../types.ts';
import { attemptsOf, cpuSource, taskAttempts } from './cpu-source.ts';
import { gpujsSource } from './gpujs/source.ts';
import { recordWordsOf, samplerOf, type Plan, type Source, type Span, type Venue } from './job.ts';
import { itemRange } from './survivors.ts';
import type { ChunkOutput } from './tasks.ts';
import { webgpuWaves } from './webgpu/waves.ts';

/** Makes a link's realizations a span at a time, away from the workers that convolve them. */
export interface Waves {
  /** The realizations in a wave, and the waves that are begun before the first of them is waited for. */
  size: number;
  atOnce: number;
  /** Gives each share's survivors, or what a device has made of them. */
  start(span: Span): Promise<Uint32Array[] | ChunkOutput>;
  /** Hears of each wave's survivors, in order. */
  learn?(span: Span, survivors: Uint32Array[]): void;
  /** Stops the waves under way, and frees what they hold. */
  close?(): void;
}

/** What convolving a path costs, in attempts. */
const ATTEMPTS_PER_ECHO = 3;
const MOST_CHUNK_REALIZATIONS = 64;
/** The attempts that gpu.js is given between two looks at the progress. */
const GPUJS_ATTEMPTS = { hardware: 2 ** 21, software: 2 ** 15 };

/** Realization 0, then the rest in spans of `size`. */
function spansOf(realizations: number, size: number): { count: number; at(index: number): Span } {
  return {
    count: 1 + Math.ceil((realizations - 1) / size),
    at: (index) => ({
      from: Math.max(0, 1 + (index - 1) * size),
      to: Math.min(realizations, 1 + index * size),
    }),
  };
}

/** Undefined when the worker that convolves the paths draws them too. `chunk` is the realizations in its task. */
async function wavesOf(
  run: Run,
  venue: Venue,
  plan: Plan,
  chunk: number,
  advance: (share: number) => void,
): Promise<Waves | undefined> {
  const { gpu, name, adapter } = run.backend;
  if (plan.shares.length === 0) return undefined;
  if (gpu) return webgpuWaves(gpu, run, venue, plan);
  // The next wave is drawn while the workers convolve this one.
  const inChunks = (start: Source, chunks: number) => ({ start, size: chunk * chunks, atOnce: 2 });
  if (name === 'gpujs') {
    const attempts = GPUJS_ATTEMPTS[adapter?.software ? 'software' : 'hardware'];
    const chunks = Math.max(1, Math.floor(attempts / (chunk * attemptsOf(plan))));
    if (venue.geometry.facets.count > 0) return inChunks(await gpujsSource(run, venue, plan), chunks);
    run.warn('gpu.js runs the obstacle tests, and there are none here, so the CPU did all the work.');
  }
  return attemptsOf(plan) > taskAttempts(venue)
    ? inChunks(cpuSource(run, venue, plan, advance), 1)
    : undefined;
}

/**
 * Runs all of a link's realizations, and gives their outputs in order. Chunks are fixed by the plan alone, so the
 * sums do not depend on the threads. `onDrawn` hears how many realizations' worth of a long one is drawn.
 */
export async function* chunksOf(
  run: Run,
  venue: Venue,
  plan: Plan,
  onDrawn: (realizations: number) => void,
): AsyncGenerator<ChunkOutput> {
  const {
    settings,
    signal,
    backend: { pool },
  } = run;
  const attempts = attemptsOf(plan);
  const echoes =
    samplerOf(settings) === 'rejection' ? 0 : plan.shares.reduce((sum, { count }) => sum + count, 0);
  const size = Math.min(
    MOST_CHUNK_REALIZATIONS,
    Math.ceil(taskAttempts(venue) / (attempts + ATTEMPTS_PER_ECHO * echoes)),
  );
  const kept = { ...venue, plan };
  let drawn = 0;
  const source = await wavesOf(run, venue, plan, size, (share) => onDrawn((drawn += share)));
  if (!source) {
    const chunks = spansOf(settings.realizations, size);
    yield* pool.inOrder(
      chunks.count,
      (i) => pool.run('bridgeChunk', kept, { chunk: { span: chunks.at(i) } }),
      signal,
    );
    return;
  }

  const waves = spansOf(settings.realizations, source.size);
  const begun: ReturnType<Waves['start']>[] = [];
  try {
    for (let wave = 0; wave < waves.count; wave++) {
      while (begun.length < Math.min(source.atOnce, waves.count - wave)) {
        begun.push(source.start(waves.at(wave + begun.length)));
        begun[begun.length - 1].catch(() => {}); // Its failure is thrown when its turn comes.
      }
      const { from, to } = waves.at(wave);
      const all = await begun[0];
      begun.shift();
      if (!Array.isArray(all)) {
        yield all;
        continue;
      }
      source.learn?.({ from, to }, all);
      const start = (i: number) => {
        const span = { from: from + i * size, to: Math.min(to, from + (i + 1) * size) };
        const survivors = plan.shares.map((share, s) =>
          itemRange(
            all[s],
            recordWordsOf(share, span),
            (span.from - from) * share.count,
            (span.to - from) * share.count,
          ),
        );
        return pool.run('bridgeChunk', kept, { chunk: { span, drawn: { from, survivors } } });
      };
      yield* pool.inOrder(Math.ceil((to - from) / size), start, signal);
    }
  } finally {
    source.close?.();
    await Promise.allSettled(begun);
  }
}
