import { combine } from '../../../math/random.ts';
import { dot, vectorAt, type Vec3 } from '../../../math/vector.ts';
import { areaVector, type Facets } from '../../../scene/packed/facets.ts';
import type { Geometry } from '../../../scene/packed/index.ts';
import type { Material } from '../../../scene/types.ts';
import { MIXED } from '../layouts.ts';
import { flatten, gridLines, type Outlines } from './outline.ts';

/** In place of the material of a cell that holds nothing. */
export const EMPTY = -3;

/** Bits for the two sides of a plane, along and against its normal. */
export const ABOVE = 1;
export const BELOW = 2;
export const BOTH = 3;

/** What a rectangle of a plane does to the hops that cross it. */
export const BLOCKS_NONE = 0;
const BLOCKS_SOME = 1;
export const BLOCKS_ALL = 2;

/** The cell of ascending `lines` that holds `place`, or the nearer end's. */
export function cellOf(lines: number[], place: number): number {
  let low = 0;
  for (let high = lines.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (lines[middle] <= place) low = middle;
    else high = middle;
  }
  return low;
}

/** Twice the signed area of an outline's edge and a point: positive when the point is on its left. */
function leftOf(outlines: Outlines, from: number, to: number, u: number, v: number): number {
  return (
    (outlines[to] - outlines[from]) * (v - outlines[from + 1]) -
    (outlines[to + 1] - outlines[from + 1]) * (u - outlines[from])
  );
}

/** The sides on which each facet reflects: both of a sheet, and the outer one of a solid's face. */
function reflectingSides({ shape, depth }: Facets, members: Uint32Array, normal: Vec3): Uint8Array {
  const outward = new Float64Array(3);
  return new Uint8Array(members.length).map((_, i) => {
    if (depth[members[i]] === 0) return BOTH;
    areaVector(shape, members[i], outward);
    return dot(vectorAt(outward, 0), normal) > 0 ? ABOVE : BELOW;
  });
}

const nextCorner = (at: number) => (at & ~7) + ((at + 2) & 7);

/**
 * All the facets of one plane, as a grid whose cells know what is on top in them. However finely a wall is cut
 * into triangles, it is a few cells, and what they say is certain: nothing here is sampled.
 */
export class PlaneGrid {
  readonly plane: number;
  readonly normal: Vec3;
  readonly offset: number;
  /** The directions of u and v. */
  readonly axes: [Vec3, Vec3];
  /** The grid's lines across each of them. */
  readonly lines: [number[], number[]];
  /** Each cell's material, MIXED or EMPTY, row by row; and the greatest capture in it. */
  readonly material: Int16Array;
  readonly capture: Float64Array;
  /** The sides that may reflect in each cell. */
  readonly sides: Uint8Array;
  /** Edges within this distance of a cell's side are on that side. */
  readonly margin: number;
  private readonly opaqueSums: Int32Array;
  private readonly emptySums: Int32Array;

  /** `members` are the plane's facets, in the scene's order. */
  constructor({ facets, planes, skin }: Geometry, materials: Material[], members: Uint32Array) {
    this.plane = planes.ofFacet[members[0]];
    this.normal = vectorAt(planes.equation, 4 * this.plane);
    this.offset = planes.equation[4 * this.plane + 3];
    this.margin = skin / 2;
    const { u, v, outlines } = flatten(facets, members, this.normal);
    this.axes = [u, v];
    const sides = reflectingSides(facets, members, this.normal);
    // A layer is a run of facets that are alike. A later layer lies wholly on top of an earlier one.
    const layers = new Uint32Array(members.length);
    for (let i = 1; i < members.length; i++) {
      const isAlike =
        facets.material[members[i]] === facets.material[members[i - 1]] && sides[i] === sides[i - 1];
      layers[i] = layers[i - 1] + Number(!isAlike);
    }
    this.lines = [gridLines(outlines, layers, 0, skin), gridLines(outlines, layers, 1, skin)];

    const cells = (this.lines[0].length - 1) * (this.lines[1].length - 1);
    this.material = new Int16Array(cells).fill(EMPTY);
    this.capture = new Float64Array(cells);
    this.sides = new Uint8Array(cells);
    const borders = new Int32Array(cells);
    for (let i = 0; i < members.length; i++) {
      const material = facets.material[members[i]];
      this.paint(outlines, 8 * i, material, materials[material].capture, sides[i]);
      for (let at = 8 * i; at < 8 * i + 8; at += 2) this.addEdge(outlines, at, layers[i], borders);
    }
    for (let cell = 0; cell < cells; cell++) {
      if (borders[cell] !== 0) [this.material[cell], this.sides[cell]] = [MIXED, BOTH];
      else this.capture[cell] = this.material[cell] === EMPTY ? 0 : materials[this.material[cell]].capture;
    }
    this.opaqueSums = this.summed((material) => material >= 0 && materials[material].transmittance === 0);
    this.emptySums = this.summed((material) => material === EMPTY);
  }

  cellAt(column: number, row: number): number {
    return row * (this.lines[0].length - 1) + column;
  }

  isEmptyAt(u: number, v: number): boolean {
    const [us, vs] = this.lines;
    if (u < us[0] || u > us[us.length - 1] || v < vs[0] || v > vs[vs.length - 1]) return true;
    return this.material[this.cellAt(cellOf(us, u), cellOf(vs, v))] === EMPTY;
  }

  /** What a rectangle does to hops. One that lets pulses through counts as blocking some. */
  blocking(u0: number, u1: number, v0: number, v1: number): number {
    const us = this.lines[0];
    const vs = this.lines[1];
    const { margin } = this;
    const uEnd = us[us.length - 1];
    const vEnd = vs[vs.length - 1];
    // Facets are grown by four margins, so a hop that passes that near must still be tested.
    const near = 5 * margin;
    if (u0 > uEnd + near || u1 < us[0] - near || v0 > vEnd + near || v1 < vs[0] - near) return BLOCKS_NONE;
    const isWithin = u0 > us[0] - margin && u1 < uEnd + margin && v0 > vs[0] - margin && v1 < vEnd + margin;
    if (isWithin && this.isAll(this.opaqueSums, u0, u1, v0, v1, -margin)) return BLOCKS_ALL;
    const hasGaps = this.emptySums[this.emptySums.length - 1] > 0;
    return hasGaps && this.isAll(this.emptySums, u0, u1, v0, v1, near) ? BLOCKS_NONE : BLOCKS_SOME;
  }

  private isAll(sums: Int32Array, u0: number, u1: number, v0: number, v1: number, grow: number): boolean {
    const us = this.lines[0];
    const vs = this.lines[1];
    const left = cellOf(us, u0 - grow);
    const right = Math.max(left, cellOf(us, u1 + grow)) + 1;
    const bottom = cellOf(vs, v0 - grow);
    const top = Math.max(bottom, cellOf(vs, v1 + grow)) + 1;
    const count =
      sums[top * us.length + right] -
      sums[top * us.length + left] -
      sums[bottom * us.length + right] +
      sums[bottom * us.length + left];
    return count === (right - left) * (top - bottom);
  }

  /** A summed-area table of the cells that pass a test. */
  private summed(test: (material: number) => boolean): Int32Array {
    const width = this.lines[0].length;
    const sums = new Int32Array(width * this.lines[1].length);
    for (let row = 1; row < this.lines[1].length; row++) {
      for (let column = 1, run = 0; column < width; column++) {
        run += Number(test(this.material[this.cellAt(column - 1, row - 1)]));
        sums[row * width + column] = sums[(row - 1) * width + column] + run;
      }
    }
    return sums;
  }

  /** Raises the capture of the cells that a facet may reach, and gives its material to those whose probe it holds. */
  private paint(outlines: Outlines, at: number, material: number, capture: number, sides: number): void {
    const [us, vs] = this.lines;
    const { margin } = this;
    const least = (k: number) => Math.min(outlines[k], outlines[k + 2], outlines[k + 4], outlines[k + 6]);
    const most = (k: number) => Math.max(outlines[k], outlines[k + 2], outlines[k + 4], outlines[k + 6]);
    const [left, right] = [cellOf(us, least(at) + margin), cellOf(us, most(at) - margin)];
    const top = cellOf(vs, most(at + 1) - margin);
    for (let row = cellOf(vs, least(at + 1) + margin); row <= top; row++) {
      for (let column = left; column <= right; column++) {
        const cell = this.cellAt(column, row);
        this.capture[cell] = Math.max(this.capture[cell], capture);
        // Off centre, where a mesh has no edge.
        const u = us[column] + 0.5137 * (us[column + 1] - us[column]);
        const v = vs[row] + 0.4713 * (vs[row + 1] - vs[row]);
        let holds = true;
        for (let from = at; holds && from < at + 8; from += 2)
          holds = leftOf(outlines, from, nextCorner(from), u, v) >= 0;
        if (!holds) continue;
        this.material[cell] = material;
        this.sides[cell] = sides;
      }
    }
  }

  /**
   * Adds an edge's signature to the cells that it runs through. The same edge walked the other way takes it off
   * again, so a cell that ends at zero has no border of any layer in it, and is alike all over.
   */
  private addEdge(outlines: Outlines, from: number, layer: number, borders: Int32Array): void {
    const [us, vs] = this.lines;
    const { margin } = this;
    const to = nextCorner(from);
    const left = cellOf(us, Math.min(outlines[from], outlines[to]) + margin);
    const right = cellOf(us, Math.max(outlines[from], outlines[to]) - margin);
    const bottom = cellOf(vs, Math.min(outlines[from + 1], outlines[to + 1]) + margin);
    const top = cellOf(vs, Math.max(outlines[from + 1], outlines[to + 1]) - margin);
    const [start, end] = [this.cornerKey(outlines, from, layer), this.cornerKey(outlines, to, layer)];
    const signature = combine(start, end) - combine(end, start);
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) {
        let sides = 0;
        for (let corner = 0; corner < 4 && sides !== 3; corner++) {
          const u = corner & 1 ? us[column + 1] - margin : us[column] + margin;
          const v = corner & 2 ? vs[row + 1] - margin : vs[row] + margin;
          sides |= leftOf(outlines, from, to, u, v) > 0 ? 1 : 2;
        }
        if (sides === 3) borders[this.cellAt(column, row)] += signature;
      }
    }
  }

  private cornerKey(outlines: Outlines, at: number, layer: number): number {
    const perMetre = 8 / this.margin;
    const u = Math.floor(outlines[at] * perMetre + 0.3183);
    return combine(combine(layer, u), Math.floor(outlines[at + 1] * perMetre + 0.3183));
  }
}
