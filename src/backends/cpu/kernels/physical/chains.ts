// Two ways to find the chains that give paths: trying them all, and following rays that pass near the receiver.
// Both write a list in which each chain is its order and then its planes.
import { materialOf, planeBoxes, planeOf, skin } from '../geometry';
import { combine } from '../random';
import { hitDistance } from '../trace';
import { add, dot, scale, splat, sub } from '../vector';
import { Antenna } from './antenna';
import { extendChain, imageAt, MOST_MIRRORS, planeAt, solveChain } from './chain';
import { reachesGrid } from './footprint';
import { job, receiver, sheetOf, transmitter } from './job';
import { placeOf } from './known';
import { at, heightOver, normalAt, single } from './points';
import { arrive, ENDED, launch, look, MIRRORED, MOST_STEPS, ray, scatter } from './ray';

const WALKED = memory.data(4 * MOST_MIRRORS, 4);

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

function listChain(order: i32): void {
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

function passesWithin(target: Antenna, radius: f32): bool {
  const toTarget = sub(target.position, ray.position);
  const along = min(max<f32>(0, dot(toTarget, ray.direction)), hitDistance);
  const aside = add(toTarget, scale(ray.direction, -along));
  return dot(aside, aside) < radius * radius;
}

/** The plane of reflection `level`, counted from the transmitter, on the ray in hand. */
function walkedPlane(level: i32, isBackward: bool): i32 {
  return load<i32>((<usize>(isBackward ? ray.order - level : level - 1)) << 2, WALKED);
}

function tryWalked(isBackward: bool, seen: usize, mask: u32): void {
  let chain: u32 = 0;
  for (let level = 1; level <= ray.order; level++) chain = combine(chain, walkedPlane(level, isBackward));
  const place = placeOf(seen, mask, chain);
  if (load<u32>(place) != 0) return;
  store<u32>(place, chain);
  for (let level = 1; level <= ray.order; level++) extendChain(level, walkedPlane(level, isBackward));
  if (solveChain(ray.order)) listChain(ray.order);
}

/**
 * Follows the mirror rays `first` to `first + count` of `job.emitted` from one antenna, and solves the chain of
 * each that passes within `radius` of the other. `seen` is an empty hash table, and gets every chain tried.
 */
export function searchChains(
  first: i32,
  count: i32,
  isBackward: bool,
  radius: f32,
  seen: usize,
  mask: u32,
): void {
  const deepest = min(job.maxOrder, MOST_MIRRORS);
  const target = isBackward ? transmitter : receiver;
  for (let index = first; index < first + count; index++) {
    launch(isBackward ? receiver : transmitter, job.key, index, job.emitted);
    for (let step = 0, tried = job.exactOrder; step < MOST_STEPS; step++) {
      const hit = look();
      if (ray.order > tried && passesWithin(target, radius)) {
        tried = ray.order;
        tryWalked(isBackward, seen, mask);
      }
      if (!hit || ray.travelled + hitDistance > job.reach || !arrive()) break;
      const way = scatter(ray.order < deepest ? 1 - sheetOf(materialOf(ray.slot)).scattered : 0, 0, 0);
      if (way == ENDED) break;
      if (way == MIRRORED) store<i32>((<usize>(ray.order - 1)) << 2, planeOf(ray.slot), WALKED);
    }
  }
}
