import { combine } from '../../math/random.ts';
import { areaVector, FACET_STRIDE, type Facets } from './facets.ts';

/** The planes that facets lie in. A plane is the points p with `normal · p = offset`. */
export interface Planes {
  count: number;
  /** Four numbers a plane: its unit normal and its offset. */
  equation: Float64Array;
  ofFacet: Uint32Array;
}

/** Planes are looked up in cells of normal and of offset over radius: this many to a unit. */
const CELLS = 256;
/** A plane within this fraction of a cell's side is looked for in the next cell too. */
const CELL_MARGIN = 0.12;
/** Bounds the search in a rough scan, whose many planes crowd a few cells and hardly ever match. */
const LONGEST_SEARCH = 48;
const LEAST_COSINE = 0.999;

/** Sorts facets into planes, refitting each plane as it grows, since one small facet gives a poor normal. */
class PlaneFitter {
  count = 0;
  readonly equation: Float64Array;
  /** For each plane: the sum of area vectors, the area-weighted sum of corners, and the area. */
  private readonly sums: Float64Array;
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly vector = new Float64Array(3);
  private readonly cell = new Float64Array(4);
  private readonly shape: Float64Array;
  private readonly tolerance: number;
  private readonly radius: number;
  private area = 0;
  private last = -1;

  constructor(facets: Facets, tolerance: number, radius: number) {
    this.shape = facets.shape;
    this.tolerance = tolerance;
    this.radius = radius;
    this.equation = new Float64Array(4 * facets.count);
    this.sums = new Float64Array(7 * facets.count);
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(2 * facets.count + 1))).fill(-1);
    this.next = new Int32Array(facets.count);
  }

  areaOf(plane: number): number {
    return this.sums[7 * plane + 6];
  }

  /** Puts the facet in a plane that holds it, or in a new one. */
  add(facet: number): number {
    const { vector, cell, shape } = this;
    this.area = areaVector(shape, facet, vector);
    if (this.last >= 0 && this.holds(this.last, facet)) return this.grow(this.last, facet);
    // Winding means nothing, so turn every normal to one side of a direction that no building favours.
    const side = (0.81 * vector[0] + 0.47 * vector[1] + 0.35 * vector[2] < 0 ? -CELLS : CELLS) / this.area;
    cell[3] = 0.37;
    for (let k = 0; k < 3; k++) {
      cell[k] = side * vector[k] + 0.37;
      cell[3] += (side * vector[k] * shape[facet * FACET_STRIDE + k]) / (2 * this.radius);
    }
    for (let neighbour = 0; neighbour < 16; neighbour++) {
      const bucket = this.bucket(neighbour);
      let plane = bucket < 0 ? -1 : this.heads[bucket];
      for (let tries = 0; plane >= 0 && tries < LONGEST_SEARCH; plane = this.next[plane], tries++) {
        if (this.holds(plane, facet)) return this.grow(plane, facet);
      }
    }
    const home = this.bucket(0);
    this.next[this.count] = this.heads[home];
    this.heads[home] = this.count;
    return this.grow(this.count++, facet);
  }

  /** The bucket of the cell in hand, moved along the axes in the bits of `neighbour`; -1 if that is not near. */
  private bucket(neighbour: number): number {
    let key = 0;
    for (let k = 0; k < 4; k++) {
      let index = Math.floor(this.cell[k]);
      if (neighbour & (1 << k)) {
        const fraction = this.cell[k] - index;
        if (Math.abs(fraction - 0.5) < 0.5 - CELL_MARGIN) return -1;
        index += fraction < 0.5 ? -1 : 1;
      }
      key = (Math.imul(key, 1031) + index) | 0;
    }
    return combine(key, 0) & (this.heads.length - 1);
  }

  private holds(plane: number, facet: number): boolean {
    const cosine = along(this.equation, plane, this.vector, 0) / this.area;
    return (
      Math.abs(cosine) > LEAST_COSINE && farthest(this.equation, plane, this.shape, facet) <= this.tolerance
    );
  }

  private grow(plane: number, facet: number): number {
    const { sums, equation, area } = this;
    const at = 7 * plane;
    const sign = along(equation, plane, this.vector, 0) < 0 ? -1 : 1;
    for (let k = 0; k < 3; k++) {
      sums[at + k] += sign * this.vector[k];
      sums[at + 3 + k] += area * this.shape[facet * FACET_STRIDE + k];
    }
    sums[at + 6] += area;
    const length = Math.sqrt(sums[at] ** 2 + sums[at + 1] ** 2 + sums[at + 2] ** 2);
    for (let k = 0; k < 3; k++) equation[4 * plane + k] = sums[at + k] / length;
    equation[4 * plane + 3] = along(equation, plane, sums, at + 3) / sums[at + 6];
    return (this.last = plane);
  }
}

/** A plane's normal dotted with the vector at `values[at]`. */
function along(equation: Float64Array, plane: number, values: Float64Array, at: number): number {
  const n = 4 * plane;
  return equation[n] * values[at] + equation[n + 1] * values[at + 1] + equation[n + 2] * values[at + 2];
}

function farthest(equation: Float64Array, plane: number, shape: Float64Array, facet: number): number {
  const at = facet * FACET_STRIDE;
  const corner = along(equation, plane, shape, at) - equation[4 * plane + 3];
  const first = along(equation, plane, shape, at + 3);
  const second = along(equation, plane, shape, at + 6);
  const last = (first + second) * (shape[at + 9] - 1);
  return Math.max(
    Math.abs(corner),
    Math.abs(corner + first),
    Math.abs(corner + second),
    Math.abs(corner + last),
  );
}

/** Facets by the size class of their plane, largest first, and within a class by plane. */
function largestPlanesFirst(fitter: PlaneFitter, ofFacet: Uint32Array): Uint32Array {
  const ranks = new Float64Array(fitter.count);
  for (let plane = 0; plane < fitter.count; plane++) {
    ranks[plane] = Math.round(200 - Math.log2(fitter.areaOf(plane))) * 2 ** 32 + plane;
  }
  const start = new Uint32Array(fitter.count);
  for (const plane of ofFacet) start[plane]++;
  let total = 0;
  for (const rank of ranks.sort()) {
    const plane = rank % 2 ** 32;
    total += start[plane];
    start[plane] = total - start[plane];
  }
  const order = new Uint32Array(ofFacet.length);
  ofFacet.forEach((plane, facet) => (order[start[plane]++] = facet));
  return order;
}

/**
 * Groups facets that lie within `tolerance` of one plane, and moves them exactly onto it. A mirror path is then
 * found once however its wall is cut up, and overlapping surfaces are met at exactly the same distance.
 */
export function findPlanes(facets: Facets, tolerance: number, radius: number): Planes {
  const ofFacet = new Uint32Array(facets.count);
  let fitter = new PlaneFitter(facets, tolerance, radius);
  for (let facet = 0; facet < facets.count; facet++) ofFacet[facet] = fitter.add(facet);
  if (fitter.count < facets.count) {
    // Again, with the best-known planes first, to gather the facets that came before their plane was well fitted.
    const order = largestPlanesFirst(fitter, ofFacet);
    fitter = new PlaneFitter(facets, tolerance, radius);
    for (const facet of order) ofFacet[facet] = fitter.add(facet);
  }

  const { equation } = fitter;
  const { shape } = facets;
  const normal = new Float64Array(3);
  let { count } = fitter;
  for (let facet = 0; facet < facets.count; facet++) {
    const at = facet * FACET_STRIDE;
    // On a gently curved surface, a growing plane can drift away from its first facets.
    if (farthest(equation, ofFacet[facet], shape, facet) > tolerance && count < facets.count) {
      const area = areaVector(shape, facet, normal);
      for (let k = 0; k < 3; k++) equation[4 * count + k] = normal[k] / area;
      equation[4 * count + 3] = along(equation, count, shape, at);
      ofFacet[facet] = count++;
    }
    const plane = ofFacet[facet];
    for (let part = 0; part < 9; part += 3) {
      const height = along(equation, plane, shape, at + part) - (part === 0 ? equation[4 * plane + 3] : 0);
      for (let k = 0; k < 3; k++) shape[at + part + k] -= height * equation[4 * plane + k];
    }
  }
  return { count, equation: equation.slice(0, 4 * count), ofFacet };
}
