// Rectangles round the facets of each plane, and round those of them that lie together.
import { add, cross, dot, scale, vectorAt, type Vec3 } from '../../../math/vector.ts';
import { areaVector, FACET_STRIDE } from '../../../scene/packed/facets.ts';
import type { Geometry } from '../../../scene/packed/index.ts';
import { BACK, FRONT } from '../layouts.ts';
import { unit } from './sides.ts';

/** A rectangle in a plane. The patches of one plane do not overlap, so no path is found through two. */
export interface Patch {
  centre: Vec3;
  halfU: number;
  halfV: number;
  /** Of its facets. */
  area: number;
  /** FRONT and BACK: the sides that reflect. */
  sides: number;
}

export interface PlanePatches {
  normal: Vec3;
  u: Vec3;
  v: Vec3;
  whole: Patch;
  /** Largest first. */
  patches: Patch[];
}

/** Facets nearer than this many skins are in one patch, which leaves room to grow it. */
const GAP_SKINS = 16;
/** A facet's least and most u, the same for v, its area and its sides. */
const EXTENT_FLOATS = 6;

/** The facets of plane i are `order` from `starts[i]` to `starts[i + 1]`. */
function facetsByPlane({ planes }: Geometry) {
  const starts = new Uint32Array(planes.count + 2);
  for (const plane of planes.ofFacet) starts[plane + 2]++;
  for (let plane = 2; plane < starts.length; plane++) starts[plane] += starts[plane - 1];
  const order = new Uint32Array(planes.ofFacet.length);
  planes.ofFacet.forEach((plane, facet) => (order[starts[plane + 1]++] = facet));
  return { starts, order };
}

function extentsOf({ facets }: Geometry, own: Uint32Array, normal: Vec3, axes: Vec3[]): Float64Array {
  const { shape, depth } = facets;
  const extents = new Float64Array(EXTENT_FLOATS * own.length);
  const outward = new Float64Array(3);
  own.forEach((facet, i) => {
    const at = facet * FACET_STRIDE;
    axes.forEach(([x, y, z], axis) => {
      const along = (part: number) =>
        x * shape[at + part] + y * shape[at + part + 1] + z * shape[at + part + 2];
      const [corner, first, second] = [along(0), along(3), along(6)];
      const both = (first + second) * (shape[at + 9] - 1);
      extents[EXTENT_FLOATS * i + 2 * axis] = corner + Math.min(0, first, second, both);
      extents[EXTENT_FLOATS * i + 2 * axis + 1] = corner + Math.max(0, first, second, both);
    });
    extents[EXTENT_FLOATS * i + 4] = areaVector(shape, facet, outward);
    extents[EXTENT_FLOATS * i + 5] = !depth[facet]
      ? FRONT | BACK
      : dot(vectorAt(outward, 0), normal) > 0
        ? FRONT
        : BACK;
  });
  return extents;
}

/** Cuts a set of facets wherever there is a gap right across it, along either axis, until there is none. */
function groupsOf(extents: Float64Array, gap: number): number[][] {
  const groups: number[][] = [];
  const waiting = [
    { members: Array.from({ length: extents.length / EXTENT_FLOATS }, (_, i) => i), axis: 0, tried: 0 },
  ];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { members, axis, tried } = next;
    if (tried === 2 || members.length === 1) {
      groups.push(members);
      continue;
    }
    const low = (i: number) => extents[EXTENT_FLOATS * i + 2 * axis];
    const runs: number[][] = [];
    let reach = -Infinity;
    for (const i of members.sort((a, b) => low(a) - low(b))) {
      if (low(i) > reach + gap) runs.push([]);
      runs[runs.length - 1].push(i);
      reach = Math.max(reach, extents[EXTENT_FLOATS * i + 2 * axis + 1]);
    }
    for (const run of runs)
      waiting.push({ members: run, axis: 1 - axis, tried: runs.length > 1 ? 1 : tried + 1 });
  }
  return groups;
}

export function* patchesByPlane(geometry: Geometry): Generator<PlanePatches> {
  const { planes, heading, skin } = geometry;
  const { starts, order } = facetsByPlane(geometry);
  for (let plane = 0; plane < planes.count; plane++) {
    const normal = vectorAt(planes.equation, 4 * plane);
    const isLevel = Math.abs(normal[2]) > 0.999;
    const u = unit(cross(isLevel ? [Math.cos(heading), Math.sin(heading), 0] : [0, 0, 1], normal));
    const v = cross(normal, u);
    const extents = extentsOf(geometry, order.subarray(starts[plane], starts[plane + 1]), normal, [u, v]);
    const patchOf = (members: number[]): Patch => {
      let [lowU, highU, lowV, highV, area, sides] = [Infinity, -Infinity, Infinity, -Infinity, 0, 0];
      for (const i of members) {
        const at = EXTENT_FLOATS * i;
        lowU = Math.min(lowU, extents[at]);
        highU = Math.max(highU, extents[at + 1]);
        lowV = Math.min(lowV, extents[at + 2]);
        highV = Math.max(highV, extents[at + 3]);
        area += extents[at + 4];
        sides |= extents[at + 5];
      }
      const inPlane = add(scale(u, (lowU + highU) / 2), scale(v, (lowV + highV) / 2));
      const centre = add(inPlane, scale(normal, planes.equation[4 * plane + 3]));
      return { centre, halfU: (highU - lowU) / 2, halfV: (highV - lowV) / 2, area, sides };
    };
    // A plane that has lost all its facets to others has no patch.
    const groups = extents.length > 0 ? groupsOf(extents, GAP_SKINS * skin) : [];
    const patches = groups.map(patchOf).sort((a, b) => b.area - a.area);
    const empty: Patch = {
      centre: scale(normal, planes.equation[4 * plane + 3]),
      halfU: 0,
      halfV: 0,
      area: 0,
      sides: 0,
    };
    yield {
      normal,
      u,
      v,
      whole: groups.length > 1 ? patchOf(groups.flat()) : (patches[0] ?? empty),
      patches,
    };
  }
}
