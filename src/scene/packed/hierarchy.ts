/**
 * A node's 32-bit words, in rows of four, one lane a child: least x, most x, least y, most y, least z, most z,
 * the child (a node's index, or the complement of a leaf's), and a spare row.
 */
export const NODE_WORDS = 32;
const LEAF_SIZE = 4;

export interface Hierarchy {
  nodes: Float32Array;
  /** Four facet indices a leaf, with -1 in unused places. */
  leaves: Int32Array;
}

const BINS = 16;
/** Below this depth ranges are halved, which bounds the stack that a traversal needs. */
const DEEPEST_FREE_SPLIT = 13;
/** Past any scene, and small enough that a box test does not overflow. */
const HUGE = 1e18;

interface Range {
  start: number;
  end: number;
  box: Float32Array;
}

function clear(box: Float32Array, at: number): void {
  box[at] = box[at + 1] = box[at + 2] = HUGE;
  box[at + 3] = box[at + 4] = box[at + 5] = -HUGE;
}

function include(box: Float32Array, at: number, other: Float32Array, from: number): void {
  for (let k = 0; k < 3; k++) {
    if (other[from + k] < box[at + k]) box[at + k] = other[from + k];
    if (other[from + 3 + k] > box[at + 3 + k]) box[at + 3 + k] = other[from + 3 + k];
  }
}

function halfArea(box: Float32Array): number {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  return x * y + y * z + z * x;
}

/** Splits ranges of boxes where the surface area heuristic is least, reordering them in place. */
class Splitter {
  readonly order: Uint32Array;
  private readonly boxes: Float32Array;
  private readonly binBoxes = new Float32Array(6 * BINS);
  private readonly binCounts = new Uint32Array(BINS);
  private readonly costAbove = new Float64Array(BINS);
  private readonly sweep = new Float32Array(6);

  constructor(boxes: Float32Array) {
    this.boxes = boxes;
    this.order = new Uint32Array(boxes.length / 6).map((_, i) => i);
  }

  range(start: number, end: number): Range {
    const box = new Float32Array(6);
    clear(box, 0);
    for (let i = start; i < end; i++) include(box, 0, this.boxes, 6 * i);
    return { start, end, box };
  }

  split({ start, end }: Range, halve: boolean): Range[] {
    const middle = (halve ? undefined : this.partition(start, end)) ?? (start + end) >> 1;
    return [this.range(start, middle), this.range(middle, end)];
  }

  /** Undefined when the boxes all have one centre. */
  private partition(start: number, end: number): number | undefined {
    const { boxes } = this;
    const bins = Math.min(BINS, end - start);
    let best: { cost: number; axis: number; low: number; scale: number; bin: number } | undefined;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        const centre = boxes[6 * i + axis] + boxes[6 * i + 3 + axis];
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high === low) continue;
      const scale = (bins * 0.9999) / (high - low);
      for (let bin = 0; bin < bins; bin++) {
        clear(this.binBoxes, 6 * bin);
        this.binCounts[bin] = 0;
      }
      for (let i = start; i < end; i++) {
        const bin = ((boxes[6 * i + axis] + boxes[6 * i + 3 + axis] - low) * scale) | 0;
        include(this.binBoxes, 6 * bin, boxes, 6 * i);
        this.binCounts[bin]++;
      }
      clear(this.sweep, 0);
      for (let bin = bins - 1, count = 0; bin > 0; bin--) {
        count += this.binCounts[bin];
        this.costAbove[bin] = this.sweptCost(bin, count);
      }
      clear(this.sweep, 0);
      for (let bin = 0, count = 0; bin < bins - 1; bin++) {
        count += this.binCounts[bin];
        const cost = this.sweptCost(bin, count) + this.costAbove[bin + 1];
        if (!best || cost < best.cost) best = { cost, axis, low, scale, bin };
      }
    }
    if (!best) return undefined;
    const { axis, low, scale, bin } = best;
    let middle = start;
    for (let i = start; i < end; i++) {
      if ((((boxes[6 * i + axis] + boxes[6 * i + 3 + axis] - low) * scale) | 0) <= bin)
        this.swap(i, middle++);
    }
    return middle;
  }

  private sweptCost(bin: number, count: number): number {
    include(this.sweep, 0, this.binBoxes, 6 * bin);
    return halfArea(this.sweep) * Math.ceil(count / LEAF_SIZE);
  }

  private swap(i: number, j: number): void {
    const { order, boxes } = this;
    const index = order[i];
    order[i] = order[j];
    order[j] = index;
    for (let k = 0; k < 6; k++) {
      const value = boxes[6 * i + k];
      boxes[6 * i + k] = boxes[6 * j + k];
      boxes[6 * j + k] = value;
    }
  }
}

/** Builds a four-wide bounding volume hierarchy over boxes of six numbers each, which it reorders. */
export function buildHierarchy(boxes: Float32Array): Hierarchy {
  const count = boxes.length / 6;
  const splitter = new Splitter(boxes);
  // Pages that are never written cost no memory, so the worst case can be reserved.
  const nodes = new Float32Array(NODE_WORDS * (1 + Math.ceil(count / 2)));
  const children = new Int32Array(nodes.buffer);
  const leaves = new Int32Array(LEAF_SIZE * Math.max(1, count));
  let nodeCount = 0;
  let leafCount = 0;

  const isLeaf = (range: Range) => range.end - range.start <= LEAF_SIZE;

  function addLeaf({ start, end }: Range): number {
    for (let k = 0; k < LEAF_SIZE; k++) {
      leaves[LEAF_SIZE * leafCount + k] = start + k < end ? splitter.order[start + k] : -1;
    }
    return ~leafCount++;
  }

  function addNode(whole: Range, depth: number): number {
    const node = nodeCount++;
    const halve = depth > DEEPEST_FREE_SPLIT;
    const size = (range: Range) => (halve ? range.end - range.start : halfArea(range.box));
    const parts = whole.end > whole.start ? [whole] : [];
    while (parts.length < 4) {
      let widest = -1;
      for (let i = 0; i < parts.length; i++) {
        if (!isLeaf(parts[i]) && (widest < 0 || size(parts[i]) > size(parts[widest]))) widest = i;
      }
      if (widest < 0) break;
      parts.splice(widest, 1, ...splitter.split(parts[widest], halve));
    }
    for (let lane = 0; lane < 4; lane++) {
      const part = parts.at(lane);
      const at = node * NODE_WORDS + lane;
      for (let k = 0; k < 3; k++) {
        nodes[at + 8 * k] = part?.box[k] ?? HUGE;
        nodes[at + 8 * k + 4] = part?.box[3 + k] ?? -HUGE;
      }
      // A ray of NaNs may enter an unused lane's empty box. It finds a leaf there, so its walk still ends.
      children[at + 24] = !part ? ~0 : isLeaf(part) ? addLeaf(part) : addNode(part, depth + 1);
    }
    return node;
  }

  addNode(splitter.range(0, count), 0);
  if (count === 0) addLeaf(splitter.range(0, 0));
  return { nodes: nodes.slice(0, nodeCount * NODE_WORDS), leaves: leaves.slice(0, leafCount * LEAF_SIZE) };
}
