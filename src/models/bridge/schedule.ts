import { gpujsSource } from './gpujs/source.ts';
import { webgpuSource } from './webgpu/source.ts';
import type { Run } from '../types.ts';
import { attemptsOf, cpuSource, taskAttempts } from './cpu-source.ts';
import { recordWordsOf, samplerOf, type Plan, type Source, type Span, type Venue } from './job.ts';
import { itemRange } from './survivors.ts';
import type { ChunkOutput } from './tasks.ts';

/** What convolving a path costs, in attempts. */
const ATTEMPTS_PER_ECHO = 3;
const MOST_CHUNK_REALIZATIONS = 64;
/** The attempts that a device is given between two looks at the progress. */
const WAVE_ATTEMPTS = { hardware: 2 ** 21, software: 2 ** 15 };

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

/** Where paths are drawn; undefined when the worker that convolves them draws them too. */
async function sourceOf(
  run: Run,
  venue: Venue,
  plan: Plan,
  advance: (share: number) => void,
): Promise<Source | undefined> {
  const { gpu, name } = run.backend;
  if (plan.shares.length === 0) return undefined;
  if (gpu) return webgpuSource(gpu, run, venue, plan);
  if (name === 'gpujs') {
    if (venue.geometry.facets.count > 0) return gpujsSource(run, venue, plan);
    run.warn('gpu.js runs the obstacle tests, and there are none here, so the CPU did all the work.');
  }
  return attemptsOf(plan) > taskAttempts(venue) ? cpuSource(run, venue, plan, advance) : undefined;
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
    backend: { pool, adapter },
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
  const source = await sourceOf(run, venue, plan, (share) => onDrawn((drawn += share)));
  if (!source) {
    const chunks = spansOf(settings.realizations, size);
    yield* pool.inOrder(
      chunks.count,
      (i) => pool.run('bridgeChunk', kept, { chunk: { span: chunks.at(i) } }),
      signal,
    );
    return;
  }

  const waveAttempts = adapter ? WAVE_ATTEMPTS[adapter.software ? 'software' : 'hardware'] : 0;
  const waves = spansOf(
    settings.realizations,
    size * Math.max(1, Math.floor(waveAttempts / (size * attempts))),
  );
  let next = source(waves.at(0));
  try {
    for (let wave = 0; wave < waves.count; wave++) {
      const { from, to } = waves.at(wave);
      const all = await next;
      // The next wave is drawn while the workers convolve this one.
      if (wave + 1 < waves.count) (next = source(waves.at(wave + 1))).catch(() => {});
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
    await next.catch(() => {});
    source.close?.();
  }
}
