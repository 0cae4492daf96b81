// The sides of facets, and which of them are shared.
import { combine } from '../../../math/random.ts';
import { add, cross, dot, norm, scale, subtract, vectorAt, type Vec3 } from '../../../math/vector.ts';
import { FACET_STRIDE, type Facets } from '../../../scene/packed/facets.ts';

/** Corners within about this many metres are one. */
const CORNER_STEP = 1e-4;

export const unit = (vector: Vec3): Vec3 => scale(vector, 1 / norm(vector));

/** In order round the facet, anticlockwise about its outward normal. */
export function cornersOf({ shape }: Facets, facet: number): Vec3[] {
  const at = facet * FACET_STRIDE;
  const [corner, first, second] = [vectorAt(shape, at), vectorAt(shape, at + 3), vectorAt(shape, at + 6)];
  const next = add(corner, first);
  const last = add(corner, second);
  return shape[at + 9] === 1 ? [corner, next, last] : [corner, next, add(next, second), last];
}

export const outwardOf = ({ shape }: Facets, facet: number): Vec3 =>
  unit(cross(vectorAt(shape, facet * FACET_STRIDE + 3), vectorAt(shape, facet * FACET_STRIDE + 6)));

/** A side is numbered four times its facet, plus the corner that it starts at. */
export function sideOf(facets: Facets, side: number): { from: Vec3; to: Vec3; inward: Vec3 } {
  const corners = cornersOf(facets, side >> 2);
  const [from, to] = [corners[side & 3], corners[((side & 3) + 1) % corners.length]];
  return { from, to, inward: unit(cross(outwardOf(facets, side >> 2), subtract(to, from))) };
}

function hashOfCorner(shape: Float64Array, at: number, first: number, second: number): number {
  let key = 0;
  for (let k = 0; k < 3; k++) {
    const value = shape[at + k] + first * shape[at + 3 + k] + second * shape[at + 6 + k];
    key = combine(key, Math.floor(value / CORNER_STEP + 0.37));
  }
  return key;
}

/** For each side, another with the same ends, or -1. A triangle's fourth has -2. */
export function twinsOf({ count, shape }: Facets): Int32Array {
  const twins = new Int32Array(4 * count).fill(-1);
  const mask = 2 ** Math.ceil(Math.log2(6 * count + 1)) - 1;
  const [sides, checks] = [new Int32Array(mask + 1).fill(-1), new Uint32Array(mask + 1)];
  const keys = new Uint32Array(4);
  for (let facet = 0; facet < count; facet++) {
    const at = facet * FACET_STRIDE;
    const corners = 2 + shape[at + 9];
    for (let i = 0; i < corners; i++)
      keys[i] = hashOfCorner(shape, at, Number(i > 0 && i < corners - 1), Number(i > 1));
    if (corners === 3) twins[4 * facet + 3] = -2;
    for (let i = 0; i < corners; i++) {
      const [a, b] = [keys[i], keys[(i + 1) % corners]];
      const check = combine(Math.min(a, b), Math.max(a, b));
      let place = (a + b) & mask;
      while (sides[place] >= 0 && checks[place] !== check) place = (place + 1) & mask;
      if (sides[place] >= 0) {
        twins[4 * facet + i] = sides[place];
        twins[sides[place]] = 4 * facet + i;
      }
      sides[place] = 4 * facet + i;
      checks[place] = check;
    }
  }
  return twins;
}

/** The angle by which a surface bends at a shared side: 0 if it goes straight on, and π if it folds back. */
export function bendAt(facets: Facets, side: number, twin: number): number {
  const cosine = -dot(sideOf(facets, side).inward, sideOf(facets, twin).inward);
  return Math.acos(Math.max(-1, Math.min(1, cosine)));
}
