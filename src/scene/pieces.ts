import { subtract, type Vec3, vectorAt } from '../math/vector.ts';
import type { Surfaces } from './types.ts';
import { weld } from './vertices.ts';

/** Fewer triangles than a tetrahedron's enclose nothing. */
const LEAST_TRIANGLES = 4;
const STANDING_WIDTH_M = 1;
const STANDING_HEIGHT_M = 2;
const LEAST_FLOOR_M2 = 2.5;
/** A piece this wide is a room within a room, such as an office in a hall, even if it is low. */
const CABIN_WIDTH_M = 2.5;
const MOST_HOSTS = 64;

interface Box {
  min: Vec3;
  max: Vec3;
}

/** For each triangle, the first triangle of its piece: those of one object that share corners. */
function joinPieces({ positions, object }: Surfaces): Int32Array {
  const { count, ofCorner } = weld(positions, object.length, object);
  const parent = new Int32Array(object.length);
  const rootOf = (triangle: number) => {
    let at = triangle;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  };
  const firstUser = new Int32Array(count).fill(-1);
  for (let i = 0; i < object.length; i++) {
    parent[i] = i;
    for (let corner = 3 * i; corner < 3 * i + 3; corner++) {
      if (firstUser[ofCorner[corner]] < 0) firstUser[ofCorner[corner]] = i;
      const a = rootOf(i);
      const b = rootOf(firstUser[ofCorner[corner]]);
      parent[Math.max(a, b)] = Math.min(a, b);
    }
  }
  for (let i = 0; i < object.length; i++) parent[i] = parent[parent[i]];
  return parent;
}

function boxesOf({ positions }: Surfaces, pieces: Int32Array): Map<number, Box> {
  const counts = new Uint32Array(pieces.length);
  for (let i = 0; i < pieces.length; i++) counts[pieces[i]]++;
  const boxes = new Map<number, Box>();
  let box: Box | undefined;
  for (let i = 0; i < pieces.length; i++) {
    if (counts[pieces[i]] < LEAST_TRIANGLES) continue;
    if (pieces[i] === i) boxes.set(i, { min: vectorAt(positions, 9 * i), max: vectorAt(positions, 9 * i) });
    if (pieces[i] !== pieces[i - 1]) box = boxes.get(pieces[i]);
    const { min, max } = box as Box;
    for (let k = 0, at = 9 * i; k < 3; k++, at++) {
      min[k] = Math.min(min[k], positions[at], positions[at + 3], positions[at + 6]);
      max[k] = Math.max(max[k], positions[at], positions[at + 3], positions[at + 6]);
    }
  }
  return boxes;
}

const volumeOf = ({ min, max }: Box) => subtract(max, min).reduce((a, b) => a * b);
const contains = (outer: Box, inner: Box) =>
  [0, 1, 2].every(
    (axis) => outer.min[axis] <= inner.min[axis] + 0.1 && outer.max[axis] >= inner.max[axis] - 0.1,
  );

/**
 * Nothing in a scene says which boxes are rooms, so size decides. A room is most of the scene, or one can stand
 * in it and it is not merely a tall thing in a larger room, as a wardrobe or a rack is.
 */
function isRoom(box: Box, scene: Box, largest: Box[]): boolean {
  if (volumeOf(box) >= volumeOf(scene) / 4) return true;
  const [x, y, height] = subtract(box.max, box.min);
  const width = Math.min(x, y);
  if (width < STANDING_WIDTH_M || x * y < LEAST_FLOOR_M2 || height < STANDING_HEIGHT_M) return false;
  const host = largest.findLast((other) => other !== box && contains(other, box));
  if (!host) return width >= CABIN_WIDTH_M || height <= 4 || height > 0.9 * (scene.max[2] - scene.min[2]);
  return width >= CABIN_WIDTH_M || (width >= 1.5 * STANDING_WIDTH_M && box.max[2] > host.max[2] - 0.1);
}

/** For each triangle, a number that it shares with the rest of its piece of furniture; -1 if it is in none. */
export function furnitureOf(surfaces: Surfaces): Int32Array {
  const pieces = joinPieces(surfaces);
  const boxes = boxesOf(surfaces, pieces);
  const largest = [...boxes.values()].sort((a, b) => volumeOf(b) - volumeOf(a)).slice(0, MOST_HOSTS);
  const isFurniture = new Uint8Array(pieces.length);
  for (const [piece, box] of boxes) isFurniture[piece] = Number(!isRoom(box, surfaces, largest));
  for (let i = 0; i < pieces.length; i++) if (!isFurniture[pieces[i]]) pieces[i] = -1;
  return pieces;
}
