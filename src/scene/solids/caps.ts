// A wall drawn as two loose faces is open at its ends and its top, where a ray could slip in between them.
import { add, cross, distance, dot, normalize, scale, subtract, type Vec3 } from '../../math/vector.ts';
import { endOf, FREE } from '../shape/edges.ts';
import { PARALLEL_COSINE } from '../shape/probes.ts';
import { isSolid, type Judge } from './judge.ts';

export interface Cap {
  corners: Vec3[];
  depth: number;
  /** The triangle whose edge it closes. */
  triangle: number;
}

const STEP_M = 0.005;
const LEAST_EDGE_M = 0.02;
const LEAST_DEPTH_M = 0.02;

/** Half of the cap at an open edge. The face opposite adds the other half. */
function capAt(judge: Judge, edge: number): Cap | undefined {
  const { shape, probes } = judge;
  const triangle = Math.floor(edge / 3);
  const [from, to] = [shape.cornerAt(edge), shape.cornerAt(endOf(edge))];
  if (distance(from, to) < LEAST_EDGE_M) return undefined;
  const normal = shape.normalOf(triangle);
  const onward = scale(normalize(cross(subtract(to, from), normal)), shape.isReversed[triangle] ? -1 : 1);
  const middle = scale(add(from, to), 0.5);
  const verdict = judge.verdictAt({ point: add(middle, scale(onward, -STEP_M)), triangle });
  if (!isSolid(verdict) || verdict.pair === 'none' || verdict.depth < LEAST_DEPTH_M) return undefined;

  const { side, depth } = verdict;
  const inward = scale(normal, -side);
  const core = add(middle, scale(inward, depth / 2));
  const meets = (origin: Vec3, direction: Vec3, reach: number, cosine: number) =>
    probes.hits({ origin, direction, reach }, cosine).length > 0;
  const goesOn = meets(add(core, scale(onward, STEP_M)), normal, depth / 2 + STEP_M, PARALLEL_COSINE);
  const isShut = meets(core, onward, depth / 2 + STEP_M, 0.1);
  const isJoined = meets(add(middle, scale(inward, -STEP_M)), onward, 2 * STEP_M, 0.1);
  if (goesOn || isShut || isJoined) return undefined;
  const half = scale(inward, depth / 2 + 1e-4);
  const corners = [from, to, add(to, half), add(from, half)];
  return {
    corners: dot(cross(subtract(to, from), half), onward) > 0 ? corners : corners.reverse(),
    depth,
    triangle,
  };
}

/** Caps, wound outwards, for the edges of a solid's patch where its slab ends and nothing closes it. */
export function capsOf(judge: Judge, patch: number): Cap[] {
  const { shape } = judge;
  if (shape.isClosed[shape.bodyOf[patch]]) return [];
  return shape.outlineOf(patch).flatMap((edge) => (shape.across[edge] === FREE && capAt(judge, edge)) || []);
}
