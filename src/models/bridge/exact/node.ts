import { dot, type Vec3 } from '../../../math/vector.ts';
import { ABOVE, BELOW, BOTH, type PlaneGrid } from './plane-grid.ts';
import { reachAlong, type Patch } from './patch.ts';
import { MOST_MAIN_PLANES } from './survey.ts';

export const MASK_WORDS = MOST_MAIN_PLANES / 32;
const TINY = 1e-12;

/** A patch, and what is known of it for one link. */
export interface Node extends Patch {
  /** The sides that a path can be on. */
  open: number;
  /** Within this of a plane is on it: the kernels' own tolerance for an antenna, and less for a patch. */
  margin: number;
  /** Half its bounding box, and the sum of its squared halves. */
  reach: Vec3;
  spread: number;
  /** For each main plane: its least and most height, u and v. */
  views: Float64Array;
  /** The main planes that it has a part above, and below, as bits. */
  above: Int32Array;
  below: Int32Array;
}

export function nodeOf(patch: Patch, grids: PlaneGrid[], skin: number, open: number): Node {
  const views = new Float64Array(6 * grids.length);
  const above = new Int32Array(MASK_WORDS);
  const below = new Int32Array(MASK_WORDS);
  const margin = skin * (patch.halves.length === 0 ? 0.5 : 0.25);
  grids.forEach(({ normal, offset, axes }, s) => {
    for (let k = 0; k < 3; k++) {
      const direction = k === 0 ? normal : axes[k - 1];
      const middle = dot(patch.centre, direction) - (k === 0 ? offset : 0);
      const reach = reachAlong(patch, direction);
      views[6 * s + 2 * k] = middle - reach;
      views[6 * s + 2 * k + 1] = middle + reach;
    }
    if (views[6 * s + 1] > margin) above[s >> 5] |= 1 << s;
    if (views[6 * s] < -margin) below[s >> 5] |= 1 << s;
  });
  const { centre, halves, weight, fill, material, panel, cluster } = patch;
  const reach: Vec3 = [
    reachAlong(patch, [1, 0, 0]),
    reachAlong(patch, [0, 1, 0]),
    reachAlong(patch, [0, 0, 1]),
  ];
  const spread = halves.reduce((sum, half) => sum + dot(half, half), 0);
  return {
    centre,
    halves,
    weight,
    fill,
    material,
    panel,
    cluster,
    open,
    margin,
    reach,
    spread,
    views,
    above,
    below,
  };
}

/** The sides of `patch` that `other` has a part on. */
export function sidesOf({ panel }: Node, other: Node): number {
  if (!panel) return BOTH;
  const { normal, offset } = panel.grid;
  const height = dot(other.centre, normal) - offset;
  const reach = reachAlong(other, normal) - other.margin;
  return (height + reach > 0 ? ABOVE : 0) | (height - reach < 0 ? BELOW : 0);
}

/** What a plane does within the rectangle that holds every crossing of a hop between two nodes. `at` is its view. */
export function blockingBetween(
  { views: a }: Node,
  { views: b }: Node,
  grid: PlaneGrid,
  at: number,
  isStraddled: boolean,
): number {
  let early = 0;
  let late = 1;
  if (!isStraddled) {
    const aIsAbove = a[at] + a[at + 1] > 0;
    const aNear = Math.max(aIsAbove ? a[at] : -a[at + 1], 0);
    const bNear = Math.max(aIsAbove ? -b[at + 1] : b[at], 0);
    const aFar = Math.max(aIsAbove ? a[at + 1] : -a[at], TINY);
    const bFar = Math.max(aIsAbove ? -b[at] : b[at + 1], TINY);
    early = aNear / (aNear + bFar);
    late = aFar / (aFar + bNear);
  }
  return grid.blocking(
    a[at + 2] + Math.min(early * (b[at + 2] - a[at + 2]), late * (b[at + 2] - a[at + 2])),
    a[at + 3] + Math.max(early * (b[at + 3] - a[at + 3]), late * (b[at + 3] - a[at + 3])),
    a[at + 4] + Math.min(early * (b[at + 4] - a[at + 4]), late * (b[at + 4] - a[at + 4])),
    a[at + 5] + Math.max(early * (b[at + 5] - a[at + 5]), late * (b[at + 5] - a[at + 5])),
  );
}

/** Whether every hop between two nodes keeps well away from a third's box. */
export function missesBox(a: Node, b: Node, box: Node): boolean {
  const margin = 16 * box.margin;
  for (let k = 0; k < 3; k++) {
    const low = Math.min(a.centre[k] - a.reach[k], b.centre[k] - b.reach[k]);
    const high = Math.max(a.centre[k] + a.reach[k], b.centre[k] + b.reach[k]);
    if (low > box.centre[k] + box.reach[k] + margin || high < box.centre[k] - box.reach[k] - margin)
      return true;
  }
  return false;
}

const hop: Vec3 = [0, 0, 0];

/** A lower bound on |hop - drift|²: the gap between two nodes' boxes, or that along the line of their centres. */
export function leastSquare(from: Node, to: Node, drift: Vec3): number {
  let ofBoxes = 0;
  for (let k = 0; k < 3; k++) {
    hop[k] = to.centre[k] - from.centre[k] - drift[k];
    ofBoxes += Math.max(0, Math.abs(hop[k]) - from.reach[k] - to.reach[k]) ** 2;
  }
  const squared = dot(hop, hop);
  const ofLine = Math.max(0, squared - reachAlong(from, hop) - reachAlong(to, hop)) ** 2 / (squared + TINY);
  return Math.max(ofBoxes, ofLine);
}
