import type { Vec3 } from '../math/vector.ts';
import type { Surfaces } from './types.ts';

/** A line this near to a triangle, as a fraction of its size, meets it, so that none slips between two. */
const EDGE_SLACK = 1e-9;

/** Finds where lines along one axis cross the surfaces, with a grid over the other two axes. */
export class Crossings {
  private readonly surfaces: Surfaces;
  private readonly axis: number;
  private readonly u: number;
  private readonly v: number;
  private side: number;
  /** Cell c holds `items` from `starts[c]` up to `starts[c + 1]`. */
  private readonly starts: Uint32Array;
  private readonly items: Uint32Array;

  /** `lines` is about how many will be asked for: a fine grid is not worth building for a few. */
  constructor(surfaces: Surfaces, axis: number, lines: number) {
    [this.surfaces, this.axis, this.u, this.v] = [surfaces, axis, (axis + 1) % 3, (axis + 2) % 3];
    const count = surfaces.material.length;
    this.side = Math.max(1, Math.min(512, Math.ceil(Math.sqrt(Math.min(lines, count)))));
    // Long slanted triangles lie in many cells each, and a coarser grid bounds the memory that they take.
    while (this.side > 1 && this.entries() > 8 * count + 100_000) this.side >>= 1;
    const starts = new Uint32Array(this.side ** 2 + 2);
    this.forEachCell((cell) => starts[cell + 2]++);
    for (let cell = 2; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const items = new Uint32Array(starts[starts.length - 1]);
    this.forEachCell((cell, triangle) => (items[starts[cell + 1]++] = triangle));
    [this.starts, this.items] = [starts, items];
  }

  private cellOn(axis: number, value: number): number {
    const { min, max } = this.surfaces;
    const cell = Math.floor(((value - min[axis]) / (max[axis] - min[axis] || 1)) * this.side);
    return Math.max(0, Math.min(this.side - 1, cell));
  }

  /** Twice the area that the triangle at `at` shows along the axis. */
  private shownArea(at: number): number {
    const p = this.surfaces.positions;
    const u = at + this.u;
    const v = at + this.v;
    return (p[u + 3] - p[u]) * (p[v + 6] - p[v]) - (p[u + 6] - p[u]) * (p[v + 3] - p[v]);
  }

  /** Gives the range of cells under each triangle that is not edge-on. */
  private forEachRange(
    visit: (triangle: number, u0: number, u1: number, v0: number, v1: number) => void,
  ): void {
    const { u, v } = this;
    const p = this.surfaces.positions;
    const low = (axis: number, at: number) =>
      this.cellOn(axis, Math.min(p[at + axis], p[at + axis + 3], p[at + axis + 6]));
    const high = (axis: number, at: number) =>
      this.cellOn(axis, Math.max(p[at + axis], p[at + axis + 3], p[at + axis + 6]));
    for (let at = 0; at < p.length; at += 9) {
      if (this.shownArea(at) !== 0) visit(at / 9, low(u, at), high(u, at), low(v, at), high(v, at));
    }
  }

  private entries(): number {
    let entries = 0;
    this.forEachRange((_, u0, u1, v0, v1) => (entries += (u1 - u0 + 1) * (v1 - v0 + 1)));
    return entries;
  }

  private forEachCell(visit: (cell: number, triangle: number) => void): void {
    this.forEachRange((triangle, u0, u1, v0, v1) => {
      for (let j = v0; j <= v1; j++) for (let i = u0; i <= u1; i++) visit(j * this.side + i, triangle);
    });
  }

  /** Gives each triangle on the line through `point`, with its signed distance from the point. */
  along(point: Vec3, visit: (triangle: number, offset: number) => void): void {
    const { axis, u, v, starts, items } = this;
    const p = this.surfaces.positions;
    const cell = this.cellOn(v, point[v]) * this.side + this.cellOn(u, point[u]);
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      const at = 9 * items[k];
      const area = this.shownArea(at);
      const du = point[u] - p[at + u];
      const dv = point[v] - p[at + v];
      const b = (du * (p[at + 6 + v] - p[at + v]) - dv * (p[at + 6 + u] - p[at + u])) / area;
      const c = (dv * (p[at + 3 + u] - p[at + u]) - du * (p[at + 3 + v] - p[at + v])) / area;
      if (b < -EDGE_SLACK || c < -EDGE_SLACK || b + c > 1 + EDGE_SLACK) continue;
      const first = p[at + axis];
      visit(items[k], first - point[axis] + b * (p[at + 3 + axis] - first) + c * (p[at + 6 + axis] - first));
    }
  }
}
