import { Records } from '../../../backends/records.ts';
import type { Vec3 } from '../../../math/vector.ts';
import { areaVector, FACET_STRIDE } from '../../../scene/packed/facets.ts';
import type { Geometry } from '../../../scene/packed/index.ts';
import type { Material } from '../../../scene/types.ts';
import { Fragment } from '../layouts.ts';
import { PlaneGrid } from './plane-grid.ts';

/** The planes that are patches from the start, and that are used to prove a hop blocked. */
export const MOST_MAIN_PLANES = 128;
/** In a scene with more planes than that, a main one has at least this share of the area. */
const LEAST_MAIN_SHARE = 1 / 2000;
const MORTON_BITS = 10;
const INDEX_RANGE = 2 ** 22;

export interface Box {
  min: Vec3;
  max: Vec3;
}

const emptyBox = (): Box => ({ min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] });

export function boxOfFacets(shape: Float64Array, facets: Iterable<number>): Box {
  const { min, max } = emptyBox();
  for (const facet of facets) {
    for (let k = 0, at = facet * FACET_STRIDE; k < 3; k++, at++) {
      const both = (shape[at + 3] + shape[at + 6]) * (shape[facet * FACET_STRIDE + 9] - 1);
      min[k] = Math.min(min[k], shape[at] + Math.min(0, shape[at + 3], shape[at + 6], both));
      max[k] = Math.max(max[k], shape[at] + Math.max(0, shape[at + 3], shape[at + 6], both));
    }
  }
  return { min, max };
}

function mortonCode(shape: Float64Array, facet: number, { min, max }: Box): number {
  const size = Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]) * 1.0001;
  let code = 0;
  for (let k = 0, at = facet * FACET_STRIDE; k < 3; k++, at++) {
    const centre = shape[at] + (shape[at + 3] + shape[at + 6]) / 3;
    const cell = ((centre - min[k]) / size) * 2 ** MORTON_BITS;
    for (let bit = 0; bit < MORTON_BITS; bit++) code |= ((cell >> bit) & 1) << (3 * bit + k);
  }
  return code;
}

/**
 * A scene's surfaces as the exact sampler cuts them up, whatever the link. The largest planes get grids. The
 * facets of all the others, such as a scan's, are fragments, in an order that keeps neighbours together.
 */
export class Survey {
  readonly geometry: Geometry;
  readonly materials: Material[];
  readonly mainPlanes: number[];
  /** The other planes' places on a Morton curve, ascending, and each one's first fragment. */
  readonly minorCodes: Uint32Array;
  readonly firstFragment: Uint32Array;
  /** Each fragment's facet, and its record. */
  readonly fragmentFacets: Uint32Array;
  readonly fragments: Uint32Array;
  private readonly records: Records<typeof Fragment>;
  /** Square metres of unit capture in one count of a fragment's weight. */
  readonly weightUnit: number;
  private readonly byPlane: Uint32Array;
  private readonly planeStart: Uint32Array;
  private readonly grids = new Map<number, PlaneGrid>();
  private readonly boxes = new Map<number, Box>();

  constructor(geometry: Geometry, materials: Material[]) {
    this.geometry = geometry;
    this.materials = materials;
    const { facets, planes } = geometry;
    const scratch = new Float64Array(3);
    const areas = new Float64Array(planes.count);
    this.planeStart = new Uint32Array(planes.count + 1);
    planes.ofFacet.forEach((plane, facet) => {
      areas[plane] += areaVector(facets.shape, facet, scratch);
      this.planeStart[plane]++;
    });
    for (let plane = 1; plane <= planes.count; plane++) this.planeStart[plane] += this.planeStart[plane - 1];
    this.byPlane = new Uint32Array(facets.count);
    for (let facet = facets.count - 1; facet >= 0; facet--)
      this.byPlane[--this.planeStart[planes.ofFacet[facet]]] = facet;

    const least = planes.count > MOST_MAIN_PLANES ? LEAST_MAIN_SHARE * geometry.area : 0;
    const all = new Uint32Array(planes.count).map((_, plane) => plane);
    this.mainPlanes = [...all.filter((plane) => areas[plane] > least)]
      .sort((a, b) => areas[b] - areas[a])
      .slice(0, MOST_MAIN_PLANES);
    const main = new Set(this.mainPlanes);
    const minor = all.filter((plane) => areas[plane] <= least || (areas[plane] > 0 && !main.has(plane)));
    const sorted = this.alongCurve(minor.filter((plane) => areas[plane] > 0));

    this.minorCodes = new Uint32Array(sorted.length);
    this.firstFragment = new Uint32Array(sorted.length + 1);
    const order = new Uint32Array(sorted.length > 0 ? facets.count : 0);
    let count = 0;
    sorted.forEach((key, i) => {
      const plane = key % INDEX_RANGE;
      this.minorCodes[i] = key / INDEX_RANGE;
      for (let at = this.planeStart[plane]; at < this.planeStart[plane + 1]; at++)
        order[count++] = this.byPlane[at];
      this.firstFragment[i + 1] = count;
    });
    this.fragmentFacets = order.subarray(0, count);
    this.records = new Records(Fragment, count + 1);
    this.fragments = new Uint32Array(this.records.buffer);
    this.weightUnit = this.packFragments();
  }

  grid(plane: number): PlaneGrid {
    const members = this.byPlane.subarray(this.planeStart[plane], this.planeStart[plane + 1]);
    const grid = this.grids.get(plane) ?? new PlaneGrid(this.geometry, this.materials, members);
    this.grids.set(plane, grid);
    return grid;
  }

  /** The weight of all the fragments before a minor plane's, in counts. */
  weightBefore(plane: number): number {
    return this.records.get(this.firstFragment[plane], 'weightBefore');
  }

  /** The box around the minor planes from `from` up to, but without, `to`. */
  minorBox(from: number, to: number): Box {
    const facets = this.fragmentFacets.subarray(this.firstFragment[from], this.firstFragment[to]);
    const key = from * INDEX_RANGE + to;
    const box = this.boxes.get(key) ?? boxOfFacets(this.geometry.facets.shape, facets);
    if (facets.length > 256) this.boxes.set(key, box);
    return box;
  }

  /** Planes by their Morton codes, each as `code · INDEX_RANGE + plane`. */
  private alongCurve(planes: Uint32Array): Float64Array {
    const { shape } = this.geometry.facets;
    const firsts = planes.map((plane) => this.byPlane[this.planeStart[plane]]);
    const box = boxOfFacets(shape, firsts);
    return new Float64Array(planes.length)
      .map((_, i) => mortonCode(shape, firsts[i], box) * INDEX_RANGE + planes[i])
      .sort();
  }

  private packFragments(): number {
    const { shape, material } = this.geometry.facets;
    const scratch = new Float64Array(3);
    const weightOf = (facet: number) =>
      areaVector(shape, facet, scratch) * this.materials[material[facet]].capture;
    const unit = this.fragmentFacets.reduce((sum, facet) => sum + weightOf(facet), 0) / (2 ** 32 - 2) || 1;
    const floats = new Float32Array(this.fragments.buffer);
    const { corner, first, second, limit, facet: index, weightBefore } = Fragment.fields;
    const words = Fragment.bytes / 4;
    let sum = 0;
    this.fragmentFacets.forEach((facet, i) => {
      const [at, from] = [i * words, facet * FACET_STRIDE];
      for (let k = 0; k < 3; k++) {
        floats[at + corner.word + k] = shape[from + k];
        floats[at + first.word + k] = shape[from + 3 + k];
        floats[at + second.word + k] = shape[from + 6 + k];
      }
      floats[at + limit.word] = shape[from + 9];
      this.fragments[at + index.word] = facet;
      sum += weightOf(facet);
      this.fragments[at + words + weightBefore.word] = Math.round(sum / unit);
    });
    return unit;
  }
}

const surveys = new WeakMap<Geometry, { signature: string; survey: Survey }>();

/** The survey, made again only when a capture changes, or a material opens or closes. */
export function surveyOf(geometry: Geometry, materials: Material[]): Survey {
  const signature = materials.map(({ capture, transmittance }) => `${capture} ${transmittance > 0}`).join();
  let kept = surveys.get(geometry);
  if (kept?.signature !== signature) kept = { signature, survey: new Survey(geometry, materials) };
  surveys.set(geometry, kept);
  return kept.survey;
}
