import { combine } from '../../math/random.ts';
import type { Link, Run } from '../types.ts';
import type { Band } from './band.ts';
import { ChainMerger, KnownKeys, STRAIGHT } from './chain-list.ts';
import { reachOf, type Stage } from './records.ts';

/** Every chain is tried up to the order at which there would be more than this many. */
const MOST_CHAINS = 3e7;
const CHAINS_PER_TASK = 2e6;
const RAYS_PER_TASK = 8192;
const LIST_WORDS_PER_TASK = 8192;
/** Rays that look for the listed paths of higher orders than that. They do not depend on the seed. */
const LISTING_RAYS = 400_000;
const LISTING_FAINT = 1e-10;
const SEARCH_LEVELLING = 0.9;
const SEARCH_FAINT = 3e-4;

/** The highest order, up to `wanted`, at which every chain of planes can be tried. */
export function exhaustiveOrder(planes: number, wanted: number): number {
  let order = 0;
  while (order < wanted && planes * Math.max(1, planes - 1) ** order <= MOST_CHAINS) order++;
  return order;
}

/** Every chain up to `deepest` that gives a path; or with `grid`, that may give one to a cell. */
export async function tryEveryChain(
  run: Run,
  stage: Stage,
  band: Band,
  deepest: number,
  grid?: Float64Array,
) {
  const { pool } = run.backend;
  const planes = stage.geometry.planes.count;
  const parts = Math.min(planes, Math.ceil((planes ** deepest * (grid ? 100 : 1)) / CHAINS_PER_TASK));
  const chains = new ChainMerger();
  chains.add(STRAIGHT);
  const start = (part: number) =>
    pool.run('tryEveryChain', stage, { lowGhz: band.lowGhz, deepest, part, parts, grid });
  for await (const list of pool.inOrder(parts, start, run.signal)) chains.add(list);
  return chains.take();
}

interface Search {
  key: number;
  rays: number;
  exactOrder: number;
  maxOrder: number;
  faint: number;
}

/** Follows mirror rays from both ends, and solves their chains. Adds those that it tries to `known`. */
async function followRays(
  run: Run,
  stage: Stage,
  band: Band,
  known: KnownKeys,
  { key, rays, ...limits }: Search,
): Promise<Int32Array> {
  const { pool } = run.backend;
  const emitted = Math.floor(rays / 2);
  const job = {
    ...limits,
    levelling: SEARCH_LEVELLING,
    key,
    emitted,
    reach: reachOf(stage.ends, run.settings.maxDelayNs),
  };
  const start = (task: number) => {
    const first = (task >> 1) * RAYS_PER_TASK;
    return pool.run('searchChains', stage, {
      job,
      lowGhz: band.lowGhz,
      frequencyGhz: band.tones(1)[0].frequencyGhz,
      first,
      count: Math.min(RAYS_PER_TASK, emitted - first),
      isBackward: task % 2 === 1,
    });
  };
  const chains = new ChainMerger();
  for await (const { list, tried } of pool.inOrder(
    2 * Math.ceil(emitted / RAYS_PER_TASK),
    start,
    run.signal,
  )) {
    chains.add(list);
    known.add(tried);
  }
  return chains.take();
}

export interface Chains {
  /** Those of the paths to list, and those of the tail's solved mirror paths. */
  listed: Int32Array;
  solved: Int32Array;
  /** Every chain past `exactOrder` that was tried, with a path or without: the tail's rays leave them out. */
  known: Uint32Array;
}

export async function findChains(
  run: Run,
  link: Link,
  stage: Stage,
  band: Band,
  exactOrder: number,
  tailRays: number,
): Promise<Chains> {
  const { specularOrder, maxOrder } = run.settings;
  const listingRays = exactOrder < specularOrder ? LISTING_RAYS : 0;
  const known = new KnownKeys();
  const [every, listing, tail] = await Promise.all([
    tryEveryChain(run, stage, band, exactOrder),
    followRays(run, stage, band, known, {
      key: 0,
      rays: listingRays,
      exactOrder,
      maxOrder: specularOrder,
      faint: LISTING_FAINT,
    }),
    followRays(run, stage, band, known, {
      key: combine(link.key, 2),
      rays: tailRays,
      exactOrder,
      maxOrder,
      faint: SEARCH_FAINT,
    }),
  ]);
  const chains = new ChainMerger();
  chains.add(every);
  chains.add(listing);
  const listed = chains.take();
  chains.add(tail);
  return { listed, solved: chains.take(), known: known.table };
}

/** The power of the tail's solved mirror paths, in its fine bins and in one more for what comes too late. */
export async function powerOfMirrors(
  run: Run,
  stage: Stage,
  band: Band,
  solved: Int32Array,
): Promise<Float64Array> {
  const { pool } = run.backend;
  const parts = Math.ceil(solved.length / LIST_WORDS_PER_TASK);
  const start = (part: number) =>
    pool.run('measureMirrors', { ...stage, solved }, { settings: run.settings, part, parts });
  const total = new Float64Array(band.fineCount + 1);
  for await (const power of pool.inOrder(parts, start, run.signal))
    power.forEach((value, bin) => (total[bin] += value));
  return total;
}
