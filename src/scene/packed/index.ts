import { add, distance, scale, subtract, type Vec3 } from '../../math/vector.ts';
import type { Surfaces } from '../types.ts';
import { areaVector, facetBoxes, makeFacets, type Facets } from './facets.ts';
import { buildHierarchy } from './hierarchy.ts';
import { packLeaves } from './packets.ts';
import { findPlanes, type Planes } from './planes.ts';
import { findWalls, type Wall } from './walls.ts';

/** A scene's surfaces in flat buffers, as the kernels and the shaders read them. */
export interface Geometry {
  /** The scene's centre. Everything here is relative to it, so single precision serves far from zero too. */
  origin: Vec3;
  /**
   * The geometric tolerance, in metres. Rays stop this far short of a surface, facets are grown by twice it,
   * and a point within half of it is on the surface.
   */
  skin: number;
  /** The area of one side of every facet, in square metres. */
  area: number;
  /** The angle about z, in radians, of the normal of the largest upright plane: how the building is turned. */
  heading: number;
  facets: Facets;
  planes: Planes;
  walls: Wall[];
  /** Each facet's index in `walls`. */
  wallOfFacet: Uint16Array;
  nodes: Float32Array;
  packets: Float32Array;
}

const LEAST_SKIN = 1e-4;
/** At least 64 single-precision roundings of the largest coordinate. */
const SKIN_PER_RADIUS = 2 ** -17;

function headingOf({ equation }: Planes, areas: Float64Array): number {
  let [largest, heading] = [0, 0];
  areas.forEach((area, plane) => {
    if (area <= largest || Math.abs(equation[4 * plane + 2]) > 1e-4) return;
    [largest, heading] = [area, Math.atan2(equation[4 * plane + 1], equation[4 * plane])];
  });
  return heading;
}

function pack(surfaces: Surfaces): Geometry {
  const origin = scale(add(surfaces.min, surfaces.max), 0.5);
  const radius = distance(surfaces.max, origin);
  const skin = Math.max(LEAST_SKIN, radius * SKIN_PER_RADIUS);
  const facets = makeFacets(surfaces, origin);
  const planes = findPlanes(facets, skin / 2, radius);
  const boxes = facetBoxes(facets, 4 * skin);
  const { nodes, leaves } = buildHierarchy(boxes);
  const scratch = new Float64Array(3);
  const areas = new Float64Array(planes.count);
  planes.ofFacet.forEach((plane, facet) => (areas[plane] += areaVector(facets.shape, facet, scratch)));
  const area = areas.reduce((sum, part) => sum + part, 0);
  const heading = headingOf(planes, areas);
  const { walls, ofFacet: wallOfFacet } = findWalls(facets);
  return {
    origin,
    skin,
    area,
    heading,
    facets,
    planes,
    walls,
    wallOfFacet,
    nodes,
    packets: packLeaves(leaves, facets, planes, wallOfFacet, 2 * skin),
  };
}

const packed = new WeakMap<Surfaces, Geometry>();

/** Packs the surfaces, once for as long as they live. */
export function packedGeometry(surfaces: Surfaces): Geometry {
  const geometry = packed.get(surfaces) ?? pack(surfaces);
  packed.set(surfaces, geometry);
  return geometry;
}

export const toLocal = (geometry: Geometry, point: Vec3): Vec3 => subtract(point, geometry.origin);
export const toWorld = (geometry: Geometry, point: Vec3): Vec3 => add(point, geometry.origin);
