import { combine } from '../../math/random.ts';
import type { Link, Run } from '../types.ts';
import type { Band } from './band.ts';
import { knownTable, mergeLists, STRAIGHT } from './chain-list.ts';
import { reachOf, type Stage } from './records.ts';

/** Every chain is tried up to the order at which there would be more than this many. */
const MOST_CHAINS = 3e7;
const CHAINS_PER_TASK = 2e6;
const RAYS_PER_TASK = 8192;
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
  const lists: Int32Array[] = [STRAIGHT];
  const start = (part: number) =>
    pool.run('tryEveryChain', stage, { lowGhz: band.lowGhz, deepest, part, parts, grid });
  for await (const list of pool.inOrder(parts, start, run.signal)) lists.push(list);
  return mergeLists(lists);
}

interface Found {
  lists: Int32Array[];
  tried: Uint32Array[];
}

interface Search {
  key: number;
  rays: number;
  exactOrder: number;
  maxOrder: number;
  faint: number;
}

/** Follows mirror rays from both ends, and solves the chains of those that pass near the other end. */
async function followRays(
  run: Run,
  stage: Stage,
  band: Band,
  { key, rays, ...limits }: Search,
): Promise<Found> {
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
  const found: Found = { lists: [], tried: [] };
  for await (const { list, tried } of pool.inOrder(
    2 * Math.ceil(emitted / RAYS_PER_TASK),
    start,
    run.signal,
  )) {
    found.lists.push(list);
    found.tried.push(tried);
  }
  return found;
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
  const [every, listing, tail] = await Promise.all([
    tryEveryChain(run, stage, band, exactOrder),
    followRays(run, stage, band, {
      key: 0,
      rays: listingRays,
      exactOrder,
      maxOrder: specularOrder,
      faint: LISTING_FAINT,
    }),
    followRays(run, stage, band, {
      key: combine(link.key, 2),
      rays: tailRays,
      exactOrder,
      maxOrder,
      faint: SEARCH_FAINT,
    }),
  ]);
  const listed = listingRays > 0 ? mergeLists([every, ...listing.lists]) : every;
  return {
    listed,
    solved: mergeLists(tail.lists, listed),
    known: knownTable([...listing.tried, ...tail.tried]),
  };
}
