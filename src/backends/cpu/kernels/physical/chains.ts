// A list of the chains that give paths, in which each is its order and then its planes; and trying them all.
import { planeBoxes, skin } from '../geometry';
import { dot, scale, splat } from '../vector';
import { extendChain, imageAt, planeAt, solveChain } from './chain';
import { reachesGrid } from './footprint';
import { at, heightOver, normalAt, single } from './points';

let list: usize = 0;
let room = 0;
let words = 0;

/** Starts a list with room for this many words. */
export function startList(address: usize, capacity: i32): void {
  list = address;
  room = capacity;
  words = 0;
}

/** The words that the list needs. If that is more than it has room for, it is not whole. */
export function listWords(): i32 {
  return words;
}

function append(word: i32): void {
  if (words < room) store<i32>(list + ((<usize>words) << 2), word);
  words++;
}

export function listChain(order: i32): void {
  append(order);
  for (let level = 1; level <= order; level++) append(planeAt(level));
}

/** Whether any of one plane's facets may be on the side of another plane that has the sign of `side`. */
function mayBeOnSide(facetsOf: i32, plane: i32, side: f64): bool {
  const box = planeBoxes + ((<usize>facetsOf) << 5);
  const sign = <f32>copysign(1, side);
  const normal = scale(single(normalAt(plane)), sign);
  const corner = v128.bitselect(v128.load(box), v128.load(box, 16), f32x4.lt(normal, splat(0)));
  return dot(normal, corner) > sign * <f32>at(normalAt(plane), 3);
}

function tryPlanes(level: i32, first: i32, stride: i32, planes: i32, deepest: i32, forGrid: bool): void {
  const last = planeAt(level - 1);
  for (let plane = first; plane < planes; plane += stride) {
    const height = heightOver(plane, imageAt(level - 1));
    if (abs(height) <= skin / 2 || (level > 1 && plane == last)) continue;
    if (level > 1 && (level < deepest || forGrid)) {
      if (!mayBeOnSide(last, plane, height)) continue;
      if (!mayBeOnSide(plane, last, heightOver(last, imageAt(level - 2)))) continue;
    }
    extendChain(level, plane);
    if (forGrid ? reachesGrid(level) : solveChain(level)) listChain(level);
    if (level < deepest) tryPlanes(level + 1, 0, 1, planes, deepest, forGrid);
  }
}

/**
 * Tries every chain of 1 to `deepest` planes that starts with the plane `first`, `first + stride` and so on.
 * With `forGrid` it lists those that may give a path to some cell, in place of those that give one to the receiver.
 */
export function tryEveryChain(first: i32, stride: i32, planes: i32, deepest: i32, forGrid: bool): void {
  if (deepest > 0) tryPlanes(1, first, stride, planes, deepest, forGrid);
}
