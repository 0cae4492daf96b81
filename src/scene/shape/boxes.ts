// Boxes in flat arrays, six numbers each: the least corner, then the most.
import type { Vec3 } from '../../math/vector.ts';

export function emptyBoxes(count: number): Float64Array {
  const boxes = new Float64Array(6 * count);
  for (let i = 0; i < boxes.length; i++) boxes[i] = i % 6 < 3 ? Infinity : -Infinity;
  return boxes;
}

export function includeTriangle(
  boxes: Float64Array,
  box: number,
  positions: Float64Array,
  triangle: number,
): void {
  for (let k = 6 * box, at = 9 * triangle; k < 6 * box + 3; k++, at++) {
    for (let corner = at; corner < at + 9; corner += 3) {
      if (positions[corner] < boxes[k]) boxes[k] = positions[corner];
      if (positions[corner] > boxes[k + 3]) boxes[k + 3] = positions[corner];
    }
  }
}

export function includeBox(
  boxes: Float64Array | number[],
  box: number,
  others: Float64Array,
  other: number,
): void {
  for (let k = 6 * box, at = 6 * other; k < 6 * box + 3; k++, at++) {
    if (others[at] < boxes[k]) boxes[k] = others[at];
    if (others[at + 3] > boxes[k + 3]) boxes[k + 3] = others[at + 3];
  }
}

export const sideOf = (boxes: ArrayLike<number>, box: number, axis: number): number =>
  boxes[6 * box + 3 + axis] - boxes[6 * box + axis];

export const diagonalOf = (boxes: Float64Array, box: number): number =>
  Math.hypot(sideOf(boxes, box, 0), sideOf(boxes, box, 1), sideOf(boxes, box, 2));

/** The points within `reach` of `origin` along the unit vector `direction`, either way. */
export interface Segment {
  origin: Vec3;
  direction: Vec3;
  reach: number;
}

const SLACK_M = 1e-7;
const LEAF_SIZE = 4;

function meets(boxes: ArrayLike<number>, box: number, { origin, direction, reach }: Segment): boolean {
  let near = -reach;
  let far = reach;
  for (let k = 0; k < 3; k++) {
    const low = boxes[6 * box + k] - SLACK_M - origin[k];
    const high = boxes[6 * box + 3 + k] + SLACK_M - origin[k];
    const step = direction[k];
    if (step === 0) {
      if (low > 0 || high < 0) return false;
    } else {
      near = Math.max(near, (step > 0 ? low : high) / step);
      far = Math.min(far, (step > 0 ? high : low) / step);
      if (near > far) return false;
    }
  }
  return true;
}

interface Node {
  start: number;
  end: number;
  box: number[];
  halves?: [Node, Node];
}

/** Finds the boxes that a segment meets. A node is split when a segment first reaches it, so few segments cost little. */
export class BoxTree {
  private readonly boxes: Float64Array;
  private readonly order: Uint32Array;
  private readonly root: Node;

  constructor(boxes: Float64Array) {
    this.boxes = boxes;
    this.order = new Uint32Array(boxes.length / 6);
    for (let i = 0; i < this.order.length; i++) this.order[i] = i;
    this.root = this.node(0, this.order.length);
  }

  private node(start: number, end: number): Node {
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (let i = start; i < end; i++) includeBox(box, 0, this.boxes, this.order[i]);
    return { start, end, box, halves: undefined };
  }

  /** Splits at the mean centre, along the axis where the centres of a few of the boxes spread most. */
  private split({ start, end }: Node): [Node, Node] {
    const { boxes, order } = this;
    const centre = (i: number, k: number) => boxes[6 * order[i] + k] + boxes[6 * order[i] + 3 + k];
    const stride = Math.ceil((end - start) / 31);
    let [axis, cut, widest] = [0, 0, -1];
    for (let k = 0; k < 3; k++) {
      let [low, high, sum, count] = [Infinity, -Infinity, 0, 0];
      for (let i = start; i < end; i += stride, count++) {
        low = Math.min(low, centre(i, k));
        high = Math.max(high, centre(i, k));
        sum += centre(i, k);
      }
      if (high - low > widest) [axis, cut, widest] = [k, sum / count, high - low];
    }
    let middle = start;
    for (let i = start; i < end; i++) {
      if (centre(i, axis) >= cut) continue;
      const item = order[i];
      order[i] = order[middle];
      order[middle++] = item;
    }
    if (middle === start || middle === end) middle = (start + end) >> 1;
    return [this.node(start, middle), this.node(middle, end)];
  }

  /** Visits boxes until `visit` returns false, and then returns false. */
  along(segment: Segment, visit: (box: number) => boolean, node = this.root): boolean {
    if (!meets(node.box, 0, segment)) return true;
    if (node.end - node.start > LEAF_SIZE) {
      const halves = (node.halves ??= this.split(node));
      return this.along(segment, visit, halves[0]) && this.along(segment, visit, halves[1]);
    }
    for (let i = node.start; i < node.end; i++) {
      if (meets(this.boxes, this.order[i], segment) && !visit(this.order[i])) return false;
    }
    return true;
  }
}
