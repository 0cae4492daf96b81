// What the solver needs to know of a scene's geometry, found once for as long as its surfaces live.
import { Records } from '../../../backends/records.ts';
import { combine } from '../../../math/random.ts';
import type { Vec3 } from '../../../math/vector.ts';
import { makeFacets } from '../../../scene/packed/facets.ts';
import { packedGeometry, type Geometry } from '../../../scene/packed/index.ts';
import type { Surfaces } from '../../../scene/types.ts';
import { CURVED, Edge, Mirror, SCATTERED, SMALL } from '../layouts.ts';
import { markColumns, markCurves, type Column } from './curves.ts';
import { findEdges } from './edges.ts';
import { patchesByPlane, type Patch } from './patches.ts';
import { twinsOf } from './sides.ts';

export interface Shapes {
  /** `Mirror` records: one for each plane, and the patches of those that are flat, by the area of their plane. */
  planes: Uint8Array<ArrayBuffer>;
  patches: Uint8Array<ArrayBuffer>;
  /** `Edge` records, longest first, and the number that there was no room for. */
  edges: Uint8Array<ArrayBuffer>;
  edgeCount: number;
  leftOut: number;
  columns: Column[];
}

/** A mirror is small if both its sides are shorter than this. */
const SMALL_SIDE_M = 0.5;
/** Rectangles are grown by this many skins, so that rounding loses no path. */
const MARGIN_SKINS = 4;
/** Smaller patches than the largest so many are never beamed. */
export const MOST_PATCHES = 100_000;

function codeOf([x, y, z]: Vec3, plane: number, heading: number): number[] {
  const [cosine, sine] = [Math.cos(heading), Math.sin(heading)];
  const code = combine(plane, 1) | 1;
  return [x * cosine + y * sine, y * cosine - x * sine, z].map((part) => (Math.abs(part) > 1e-4 ? code : 0));
}

function mirrorsOf(geometry: Geometry) {
  const planes = new Records(Mirror, Math.max(1, geometry.planes.count));
  const margin = MARGIN_SKINS * geometry.skin;
  const grown = ({ centre, halfU, halfV }: Patch) => ({
    centre,
    halfU: halfU + margin,
    halfV: halfV + margin,
  });
  const parts = new Map<number, Patch[]>();
  let plane = 0;
  for (const { normal, u, v, whole, patches } of patchesByPlane(geometry)) {
    const { area, halfU, halfV } = patches[0] ?? whole;
    const isSmall = 2 * Math.max(halfU, halfV) < SMALL_SIDE_M;
    // A small mirror acts as the rectangle of its own area.
    const fill = isSmall ? Math.min(1, Math.sqrt(area / (4 * halfU * halfV || 1))) : 1;
    const flags = whole.sides | (isSmall ? SMALL : 0) | (patches.length > 1 ? SCATTERED : 0);
    const code = codeOf(normal, plane, geometry.heading);
    planes.set(plane, {
      normal,
      u,
      v,
      plane,
      ...grown(whole),
      flags,
      code,
      area,
      sizeU: fill * halfU,
      sizeV: fill * halfV,
    });
    if (patches.length > 1) parts.set(plane, patches);
    plane++;
  }

  /** Call it once the planes have all their flags. */
  const patchRecords = () => {
    const [areaOf, flagsOf] = [planes.column('area'), planes.column('flags')];
    const flat = Uint32Array.from({ length: plane }, (_, i) => i).filter((i) => !(flagsOf(i) & CURVED));
    const listed: [plane: number, patch?: Patch][] = [];
    for (const i of flat.sort((a, b) => areaOf(b) - areaOf(a))) {
      if (listed.length > MOST_PATCHES) break;
      for (const patch of parts.get(i) ?? [undefined]) listed.push([i, patch]);
    }
    const patches = new Records(Mirror, listed.length);
    const bytes = new Uint8Array(patches.buffer);
    listed.forEach(([i, patch], index) => {
      bytes.set(new Uint8Array(planes.buffer, i * Mirror.bytes, Mirror.bytes), index * Mirror.bytes);
      if (patch) patches.set(index, { ...grown(patch), flags: patch.sides });
    });
    return bytes;
  };
  return { planes, patchRecords };
}

function findShapes(surfaces: Surfaces, hasWaves: boolean): Shapes {
  const geometry = packedGeometry(surfaces);
  const { planes, patchRecords } = mirrorsOf(geometry);
  let waves = { edges: new Uint8Array(Edge.bytes), edgeCount: 0, leftOut: 0, columns: [] as Column[] };
  if (hasWaves) {
    // Packing moves facets onto their planes, which would part the corners that they share.
    const facets = makeFacets(surfaces, geometry.origin);
    const twins = twinsOf(facets);
    markCurves(geometry, facets, twins, planes);
    const columns = markColumns(geometry, facets, twins, planes);
    waves = { ...findEdges(geometry, twins, planes.column('flags')), columns };
  }
  return { planes: new Uint8Array(planes.buffer), patches: patchRecords(), ...waves };
}

const known = [new WeakMap<Surfaces, Shapes>(), new WeakMap<Surfaces, Shapes>()];

export function shapesOf(surfaces: Surfaces, hasWaves: boolean): Shapes {
  const cache = known[Number(hasWaves)];
  const shapes = cache.get(surfaces) ?? findShapes(surfaces, hasWaves);
  cache.set(surfaces, shapes);
  return shapes;
}
