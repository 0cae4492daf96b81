import type { Kernels } from '../../backends/cpu/memory.ts';
import { handOver } from '../../backends/cpu/transfer.ts';
import { distance, type Vec3 } from '../../math/vector.ts';
import type { Path } from '../../result/link.ts';
import { Ensemble, type EnsembleState } from '../../signal/ensemble.ts';
import { Channel } from './channel.ts';
import { describePaths } from './describe.ts';
import { Drawer } from './drawer.ts';
import { fitOrders, type Fit, type Trial } from './exact/fit.ts';
import { surveyOf } from './exact/survey.ts';
import {
  ATTEMPT,
  BOUNCE_WORDS,
  ENERGY,
  ITEM,
  itemsOf,
  LENGTH,
  recordWordsOf,
  samplerOf,
  type Ends,
  type Plan,
  type Span,
  type Venue,
} from './job.ts';

/** The straight line: the energy that gets along it, and whether it meets nothing. */
export function bridgeDirect(
  input: Venue & { ends: Ends },
  kernels: Kernels,
): { energy: number; lineOfSight: boolean } {
  const { geometry, materials, ends } = input;
  const facets = new Drawer(kernels, input).crossings(ends.tx, ends.rx);
  const energy = facets.reduce(
    (left, facet) => left * materials[geometry.facets.material[facet]].transmittance,
    1,
  );
  return { energy, lineOfSight: facets.length === 0 };
}

export interface FitRequest {
  orders: number[];
  drift: Vec3;
  mayGiveUp: boolean;
}

/** Makes the exact sampler's tables for some orders. */
export function bridgeFit(input: Venue & { ends: Ends; request: FitRequest }, kernels: Kernels): Fit[] {
  const { geometry, materials, ends, request } = input;
  const drawer = new Drawer(kernels, input);
  const trial: Trial = (fit, attempts, enough) => {
    // With no seed, so that the orders in use, and the tables, are the same for every seed.
    drawer.select({ ...ends, key: 0 }, { ...fit, count: 1 }, { from: 1, to: 2 });
    let made = 0;
    let valid = 0;
    for (; valid < enough; valid++) {
      const record = drawer.search(0, made, attempts - made);
      if (!record) return { attempts, valid };
      made = record[ATTEMPT] + 1;
    }
    return { attempts: made, valid };
  };
  const { orders, drift, mayGiveUp } = request;
  return fitOrders(surveyOf(geometry, materials), { ...ends, drift }, orders, mayGiveUp, trial);
}

/** Some items of one share. */
export interface Piece {
  share: number;
  span: Span;
  first: number;
  count: number;
}

export function bridgeDraw(input: Venue & { plan: Plan; piece: Piece }, kernels: Kernels): Uint32Array {
  const { plan, piece } = input;
  const drawer = new Drawer(kernels, input).select(plan, plan.shares[piece.share], piece.span);
  return handOver(drawer.draw(piece.first, piece.count));
}

/** Pairs of an item of one share and the attempt to go on from. */
export interface Search {
  share: number;
  span: Span;
  items: Uint32Array;
}

export interface Candidates {
  records: Uint32Array;
  /** Four floats for each point of each candidate. The last is 1 where a hop leaves the point. */
  points: Float32Array;
}

/** The next `each` candidates of every item that obey rule (a), for another device to test against the obstacles. */
export function bridgePropose(
  input: Venue & { plan: Plan; search: Search; each: number },
  kernels: Kernels,
): Candidates {
  const {
    plan,
    search: { share, span, items },
    each,
  } = input;
  const drawer = new Drawer(kernels, input).select(plan, plan.shares[share], span);
  const words = recordWordsOf(plan.shares[share], span);
  const floats = BOUNCE_WORDS * (plan.shares[share].order + 2);
  const records = new Uint32Array((items.length / 2) * each * words);
  const points = new Float32Array((items.length / 2) * each * floats);
  let count = 0;
  for (let at = 0; at < items.length; at += 2) {
    for (let found = 0, attempt = items[at + 1]; found < each; found++) {
      const record = drawer.search(items[at], attempt, drawer.attempts, false);
      if (!record) break;
      attempt = record[ATTEMPT] + 1;
      records.set(record, count * words);
      points.set(drawer.liftedPoints(), count * floats);
      points[++count * floats - 1] = 0;
    }
  }
  return {
    records: handOver(records.subarray(0, count * words)),
    points: handOver(points.subarray(0, count * floats)),
  };
}

/** The survivors among some items, under all the rules. */
export function bridgeSettle(input: Venue & { plan: Plan; search: Search }, kernels: Kernels): Uint32Array {
  const {
    plan,
    search: { share, span, items },
  } = input;
  const drawer = new Drawer(kernels, input).select(plan, plan.shares[share], span);
  const records: number[] = [];
  for (let at = 0; at < items.length; at += 2)
    records.push(...(drawer.search(items[at], items[at + 1], drawer.attempts) ?? []));
  return Uint32Array.from(records);
}

export interface Chunk {
  span: Span;
  /** Drawn elsewhere, with items that count from the realization `from`. Without them, the worker draws. */
  drawn?: { from: number; survivors: Uint32Array[] };
}

export interface ChunkOutput {
  state: EnsembleState;
  paths?: Path[];
  candidates: number;
  /** For each share. */
  valid: number[];
}

/** Convolves a span's realizations with the pulse, and gathers their statistics. */
export function bridgeChunk(input: Venue & { plan: Plan; chunk: Chunk }, kernels: Kernels): ChunkOutput {
  const {
    settings,
    plan,
    chunk: { span, drawn },
  } = input;
  const { shares } = plan;
  let drawer: Drawer | undefined;
  const loaded = () => (drawer ??= new Drawer(kernels, input));
  const survivors =
    drawn?.survivors ??
    shares.map((share) => loaded().select(plan, share, span).draw(0, itemsOf(share, span)));
  const ensemble = new Ensemble(settings, { key: plan.key, distanceM: distance(plan.tx, plan.rx) });
  const channel = new Channel(plan, settings);

  const valid = shares.map((share, i) => survivors[i].length / recordWordsOf(share, span));
  let candidates = shares.reduce((sum, share) => sum + itemsOf(share, span), 0);
  for (let i = 0; i < shares.length && samplerOf(settings) === 'exact'; i++) {
    const words = recordWordsOf(shares[i], span);
    for (let at = ATTEMPT; at < survivors[i].length; at += words) candidates += survivors[i][at];
  }

  if (span.from === 0) {
    const paths = describePaths(input, plan, loaded(), survivors, channel);
    ensemble.add(channel.rays, 0);
    return { state: ensemble.state, paths, candidates, valid };
  }
  const floats = survivors.map(
    (records) => new Float32Array(records.buffer, records.byteOffset, records.length),
  );
  const read = shares.map(() => 0);
  for (let realization = span.from; realization < span.to; realization++) {
    channel.begin(realization);
    for (let i = 0; i < shares.length; i++) {
      const { order, count } = shares[i];
      const first = (realization - (drawn ?? span).from) * count;
      const records = survivors[i];
      const words = recordWordsOf(shares[i], span);
      let at = read[i];
      for (; at < records.length && records[at + ITEM] < first + count; at += words)
        channel.add(order, records[at + ITEM] - first, floats[i][at + LENGTH], floats[i][at + ENERGY]);
      read[i] = at;
    }
    ensemble.add(channel.finish(), realization);
  }
  return { state: ensemble.state, candidates, valid };
}
