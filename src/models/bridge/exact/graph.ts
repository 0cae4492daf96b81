import { dot, type Vec3 } from '../../../math/vector.ts';
import { ABOVE, BELOW, BOTH, openSides } from './enclosure.ts';
import { antennaPatch, boxPatch, firstPatches, reachAlong, splitPatch, type Patch } from './patch.ts';
import { BLOCKS_ALL, BLOCKS_NONE, type Sheet } from './sheet.ts';
import { MOST_MAIN_SHEETS, type Survey } from './survey.ts';

/** The most nodes, and the stride of every matrix. */
export const MOST_NODES = 640;
export const TRANSMITTER = 0;
export const RECEIVER = 1;
export const FIRST_PATCH = 2;

/** A hop's code: the sides that it may leave by, the sides that it may arrive on times 4, and this. 0 for none. */
export const CLEAR = 16;

/** Exponents are cut off here, which keeps the bound true and its products within double precision. */
const GREATEST_FLOOR = 200;
const MASK_WORDS = MOST_MAIN_SHEETS / 32;
const TINY = 1e-12;

/** A patch, and what is known of it for one link. */
export interface Node extends Patch {
  /** The sides that a path can be on. */
  open: number;
  /** Half its bounding box, and the sum of its squared halves. */
  reach: Vec3;
  spread: number;
  /** For each main sheet: its least and most height, u and v. */
  views: Float64Array;
  /** The main sheets that it has a part above, and below, as bits. */
  above: Int32Array;
  below: Int32Array;
}

/** Made once in each worker: a graph writes an entry before it reads it, and only the newest graph is in use. */
let matrices: ReturnType<typeof newMatrices> | undefined;

const newMatrices = () => ({
  code: new Uint8Array(MOST_NODES ** 2),
  floor: new Float32Array(MOST_NODES ** 2),
  bound: new Float64Array(MOST_NODES ** 2),
  undecided: new Int32Array(MASK_WORDS * MOST_NODES ** 2),
});

export interface Bridge {
  tx: Vec3;
  rx: Vec3;
  sigma: number;
  /** Taken off every hop. The hops of one order always sum to rx - tx, so the density stays the same. */
  drift: Vec3;
}

/**
 * Patches, and for each pair an upper bound on what a hop between them adds to the density. A bound is zero only
 * where geometry proves that every such hop is invalid.
 */
export class Graph {
  readonly survey: Survey;
  readonly bridge: Bridge;
  readonly nodes: Node[] = [];
  readonly code: Uint8Array;
  /** The least of |hop - drift|² / 2σ², and e to the minus that. */
  readonly floor: Float32Array;
  readonly bound: Float64Array;
  /** For each pair, as bits, the main sheets that may be in the way. A patch's parts inherit them. */
  private readonly undecided: Int32Array;
  private readonly sheets: Sheet[];
  private readonly openSides: (patch: Patch) => number;
  private readonly fragmentBox?: Node;
  private readonly withoutHops: boolean;

  /** A path of order 1 has no hop between two patches, so `withoutHops` saves working those out. */
  constructor(survey: Survey, bridge: Bridge, withoutHops: boolean) {
    this.survey = survey;
    this.bridge = bridge;
    this.withoutHops = withoutHops;
    matrices ??= newMatrices();
    ({ code: this.code, floor: this.floor, bound: this.bound, undecided: this.undecided } = matrices);
    this.sheets = survey.mainPlanes.map((plane) => survey.sheet(plane));
    const antennas = [antennaPatch(bridge.tx), antennaPatch(bridge.rx)];
    this.openSides = openSides(survey, antennas);
    const minors = survey.minorCodes.length;
    if (minors > 0) this.fragmentBox = this.nodeOf(boxPatch(survey.minorBox(0, minors)));
    for (const patch of [...antennas, ...firstPatches(survey)]) {
      const node = this.nodeOf(patch);
      if (node.open !== 0 || patch.halves.length === 0) this.nodes.push(node);
    }
    for (let i = 0; i < this.nodes.length; i++) for (let j = 0; j <= i; j++) this.join(i, j, -1);
  }

  /** Puts a patch's parts in its place. False if it cannot be cut. */
  split(index: number): boolean {
    const parts = splitPatch(this.survey, this.nodes[index])?.map((patch) => this.nodeOf(patch));
    if (!parts) return false;
    const [first, second] = parts.sort((a, b) => b.open - a.open);
    const count = this.nodes.length;
    this.nodes[index] = first;
    if (second?.open) {
      this.nodes.push(second);
      for (let j = 0; j < count; j++) this.join(count, j, index * MOST_NODES + j);
      this.join(count, count, index * MOST_NODES + index);
    }
    for (let j = 0; j < count; j++) this.join(index, j, index * MOST_NODES + j);
    return true;
  }

  private nodeOf(patch: Patch): Node {
    const views = new Float64Array(6 * this.sheets.length);
    const above = new Int32Array(MASK_WORDS);
    const below = new Int32Array(MASK_WORDS);
    const margin = this.marginOf(patch);
    this.sheets.forEach(({ normal, offset, axes }, s) => {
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
    const open = this.openSides(patch);
    return {
      centre,
      halves,
      weight,
      fill,
      material,
      panel,
      cluster,
      open,
      reach,
      spread,
      views,
      above,
      below,
    };
  }

  /** Within this of a plane is on it: the kernels' own tolerance for an antenna, and less for a patch. */
  private marginOf({ halves }: Patch): number {
    return this.survey.geometry.skin * (halves.length === 0 ? 0.5 : 0.25);
  }

  /** The sides of `patch` that `other` has a part on. */
  private sidesOf({ panel }: Node, other: Node): number {
    if (!panel) return BOTH;
    const { normal, offset } = panel.sheet;
    const height = dot(other.centre, normal) - offset;
    const reach = reachAlong(other, normal) - this.marginOf(other);
    return (height + reach > 0 ? ABOVE : 0) | (height - reach < 0 ? BELOW : 0);
  }

  /** Works out the hops between two nodes, given the place of a pair that holds them, or -1. */
  private join(i: number, j: number, parent: number): void {
    const [a, b] = [this.nodes[i], this.nodes[j]];
    const forth = i * MOST_NODES + j;
    const back = j * MOST_NODES + i;
    const isWanted = !(this.withoutHops && j >= FIRST_PATCH) && (parent < 0 || this.code[parent] !== 0);
    const ofA = isWanted ? this.sidesOf(a, b) : 0;
    const ofB = isWanted ? this.sidesOf(b, a) : 0;
    const sight = ofA & a.open && ofB & b.open ? this.sight(a, b, forth, back, parent) : -1;
    if (sight < 0) {
      this.code[forth] = this.code[back] = this.bound[forth] = this.bound[back] = 0;
      return;
    }
    this.code[forth] = ofA | (ofB << 2) | sight;
    this.code[back] = ofB | (ofA << 2) | sight;
    this.setBound(a, b, forth);
    this.setBound(b, a, back);
  }

  /** CLEAR if nothing is between two nodes, -1 if one sheet blocks every hop between them, and otherwise 0. */
  private sight(a: Node, b: Node, forth: number, back: number, parent: number): number {
    const { undecided } = this;
    let any = 0;
    for (let word = 0; word < MASK_WORDS; word++) {
      let between = (a.above[word] & b.below[word]) | (a.below[word] & b.above[word]);
      if (parent >= 0) between &= undecided[MASK_WORDS * parent + word];
      const straddled = (a.above[word] & a.below[word]) | (b.above[word] & b.below[word]);
      for (let left = between; left !== 0; left &= left - 1) {
        const bit = left & -left;
        const blocking = this.blocking(a, b, 32 * word + 31 - Math.clz32(bit), (straddled & bit) !== 0);
        if (blocking === BLOCKS_NONE) between ^= bit;
        else if (blocking === BLOCKS_ALL && (straddled & bit) === 0) return -1;
      }
      undecided[MASK_WORDS * forth + word] = undecided[MASK_WORDS * back + word] = between;
      any |= between;
    }
    return any === 0 && this.missesFragments(a, b) ? CLEAR : 0;
  }

  /** What a sheet does within the rectangle that holds every crossing of a hop between two nodes. */
  private blocking({ views: a }: Node, { views: b }: Node, sheet: number, isStraddled: boolean): number {
    const at = 6 * sheet;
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
    return this.sheets[sheet].blocking(
      a[at + 2] + Math.min(early * (b[at + 2] - a[at + 2]), late * (b[at + 2] - a[at + 2])),
      a[at + 3] + Math.max(early * (b[at + 3] - a[at + 3]), late * (b[at + 3] - a[at + 3])),
      a[at + 4] + Math.min(early * (b[at + 4] - a[at + 4]), late * (b[at + 4] - a[at + 4])),
      a[at + 5] + Math.max(early * (b[at + 5] - a[at + 5]), late * (b[at + 5] - a[at + 5])),
    );
  }

  private missesFragments(a: Node, b: Node): boolean {
    const box = this.fragmentBox;
    if (!box) return true;
    const margin = 4 * this.survey.geometry.skin;
    for (let k = 0; k < 3; k++) {
      const low = Math.min(a.centre[k] - a.reach[k], b.centre[k] - b.reach[k]);
      const high = Math.max(a.centre[k] + a.reach[k], b.centre[k] + b.reach[k]);
      if (low > box.centre[k] + box.reach[k] + margin || high < box.centre[k] - box.reach[k] - margin)
        return true;
    }
    return false;
  }

  private readonly hop: Vec3 = [0, 0, 0];

  /** The gap between two nodes is at least that between their boxes, and that along the line of their centres. */
  private setBound(from: Node, to: Node, at: number): void {
    const { hop } = this;
    const { drift, sigma } = this.bridge;
    let ofBoxes = 0;
    for (let k = 0; k < 3; k++) {
      hop[k] = to.centre[k] - from.centre[k] - drift[k];
      ofBoxes += Math.max(0, Math.abs(hop[k]) - from.reach[k] - to.reach[k]) ** 2;
    }
    const squared = dot(hop, hop);
    const ofLine = Math.max(0, squared - reachAlong(from, hop) - reachAlong(to, hop)) ** 2 / (squared + TINY);
    this.floor[at] = Math.min(GREATEST_FLOOR, Math.max(ofBoxes, ofLine) / (2 * sigma * sigma));
    this.bound[at] = Math.exp(-this.floor[at]);
  }
}
