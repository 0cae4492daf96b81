// Keys for chains of mirrors, and a set of them. The twin of shaders/physical/known.wgsl.
//
// Reflections in perpendicular planes give the same image in either order, and at most one of the orders has a
// path. So a key ignores that order: it has one hash for each of the building's axes, and a plane goes into the
// hashes of the axes that its normal has a part along.
import { combine } from '../random';
import { add, mul, scale, splat } from '../vector';
import { job } from './job';

/** All bits set in the lanes of the axes that a normal has a part along. */
export function axesOf(normal: v128): v128 {
  const swapped = v128.shuffle<f32>(normal, normal, 1, 0, 3, 3);
  const cosine = job.axisCosine;
  const turned = add(
    mul(normal, f32x4(cosine, cosine, 1, 0)),
    scale(mul(swapped, f32x4(1, -1, 0, 0)), job.axisSine),
  );
  return f32x4.gt(f32x4.abs(turned), splat(1e-4));
}

export function chainKey(hashes: v128): u32 {
  const weighted = i32x4.mul(hashes, i32x4(0x2c1b3c6d, 0x297a2d39, 0x1b873593, 0));
  return i32x4.extract_lane(weighted, 0) + i32x4.extract_lane(weighted, 1) + i32x4.extract_lane(weighted, 2);
}

/** A chain's hashes after one more reflection. They start at zero. */
export function extendHashes(hashes: v128, axes: v128, plane: i32): v128 {
  return v128.bitselect(i32x4.splat(combine(chainKey(v128.and(hashes, axes)), plane)), hashes, axes);
}

/** The address of a key's place in an open hash table, or of the empty place, holding 0, where it would go. */
export function placeOf(table: usize, mask: u32, key: u32): usize {
  let index = key & mask;
  while (load<u32>(table + 4 * index) != 0 && load<u32>(table + 4 * index) != key) index = (index + 1) & mask;
  return table + 4 * index;
}
