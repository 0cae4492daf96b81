// Time difference of arrival needs one clock. By radio, each anchor takes it from a neighbour's frames, and
// whatever delays those frames is an error in every time that it then reports.
import { combine } from '../math/random.ts';
import { type Beacon, isReliable } from './fixes.ts';

/** A link keeps time if its frames are reliable and their ranges scatter by no more than this: 1 ns. */
export const MOST_SCATTER_M = 0.3;
/** An anchor tries so many of its nearest neighbours. */
export const NEIGHBOURS = 6;

/** The range errors of the link between two anchors, if it was tried. */
export type LinkOf = (a: number, b: number) => Float32Array | undefined;

export interface Clock {
  /** The anchor that it takes its time from. The master has none. */
  from?: number;
  hops: number;
  errorsM: Float32Array;
}

/** The link's mean square error, or Infinity if it cannot keep time. */
function costOf(errors: Float32Array | undefined): number {
  const arrived = errors?.filter(Number.isFinite);
  if (!arrived || !isReliable(arrived.length / errors!.length)) return Infinity;
  const mean = arrived.reduce((sum, error) => sum + error, 0) / arrived.length;
  const square = arrived.reduce((sum, error) => sum + error * error, 0) / arrived.length;
  return square - mean * mean > MOST_SCATTER_M ** 2 ? Infinity : square + 1e-6;
}

/** Dijkstra's tree from `master`, in the order in which it reaches the anchors. */
function treeFrom(master: number, costs: number[][]) {
  const totals = costs.map((_, i) => (i === master ? 0 : Infinity));
  const parents = costs.map(() => -1);
  const order = new Set<number>();
  for (let next = master; next >= 0;) {
    const from = next;
    order.add(from);
    next = -1;
    for (let i = 0; i < costs.length; i++) {
      if (order.has(i)) continue;
      if (totals[from] + costs[from][i] < totals[i])
        [totals[i], parents[i]] = [totals[from] + costs[from][i], from];
      if (totals[i] < (totals[next] ?? Infinity)) next = i;
    }
  }
  return { order, parents, total: [...order].reduce((sum, i) => sum + totals[i], 0) };
}

/** Each anchor's clock, from the master that reaches the most of them with the least error. */
export function clocksOf(count: number, linkOf: LinkOf, realizations: number): (Clock | undefined)[] {
  if (count === 0) return [];
  const indices = Array.from({ length: count }, (_, i) => i);
  const costs = indices.map((a) => indices.map((b) => (a === b ? 0 : costOf(linkOf(a, b)))));
  const [{ order, parents }] = indices
    .map((master) => treeFrom(master, costs))
    .sort((a, b) => b.order.size - a.order.size || a.total - b.total);
  const clocks = indices.map((): Clock | undefined => undefined);
  for (const anchor of order) {
    const from = parents[anchor];
    const parent = clocks[from];
    if (!parent) {
      clocks[anchor] = { hops: 0, errorsM: new Float32Array(realizations) };
      continue;
    }
    // A lost frame leaves the clock as an earlier one set it. A late frame sets it back.
    const arrived = linkOf(from, anchor)!.filter(Number.isFinite);
    const errorsM = parent.errorsM.map((error, draw) => error - arrived[draw % arrived.length]);
    clocks[anchor] = { from, hops: parent.hops + 1, errorsM };
  }
  return clocks;
}

/** The beacons that keep time, with their clocks' errors. */
export function timed(beacons: readonly Beacon[], clocks: (Clock | undefined)[]): Beacon[] {
  return beacons.flatMap((beacon, i) => {
    const clockM = clocks[i]?.errorsM;
    return clockM
      ? [{ ...beacon, clockM, id: new Uint32Array(clockM.buffer).reduce(combine, beacon.id) }]
      : [];
  });
}
