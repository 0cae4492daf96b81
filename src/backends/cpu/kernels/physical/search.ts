// Finds long mirror paths by following rays, and solving exactly each chain of mirrors that they make.
import { materialOf, planeOf } from '../geometry';
import { extendChain, imageAt, isInPlaneBox, MOST_MIRRORS, NUDGED_RECEIVER, solveChain } from './chain';
import { listChain } from './chains';
import { job, receiver, sheetOf, transmitter } from './job';
import { axesOf, chainKey, extendHashes, placeOf } from './known';
import { between, copyPoint, heightOver, mirrorPoint } from './points';
import { arrive, ENDED, launch, look, MOST_STEPS, ray, scatter } from './ray';

/** The planes that the ray in hand has met, in its order, each times 8 plus the bits of its axes. */
const WALKED = memory.data(4 * MOST_MIRRORS, 4);
/** The same from the transmitter on. */
const CHAIN = memory.data(4 * MOST_MIRRORS, 4);
const IMAGE = memory.data(24, 8);
const POINT = memory.data(24, 8);

function entry(index: i32): i32 {
  return load<i32>((<usize>index) << 2, CHAIN);
}

function setEntry(index: i32, value: i32): void {
  store<i32>((<usize>index) << 2, value, CHAIN);
}

/** Fills CHAIN and IMAGE from the walk, and returns the key that the chain has on a ray from the receiver. */
function takeWalk(order: i32, isBackward: bool): u32 {
  let hashes = i32x4.splat(0);
  copyPoint(IMAGE, imageAt(0));
  for (let i = 0; i < order; i++) {
    const walked = load<i32>((<usize>(isBackward ? order - 1 - i : i)) << 2, WALKED);
    setEntry(i, walked);
    mirrorPoint(IMAGE, IMAGE, walked >> 3);
  }
  for (let i = order - 1; i >= 0; i--) {
    const axes = i32x4.ne(v128.and(i32x4.splat(entry(i)), i32x4(1, 2, 4, 0)), i32x4.splat(0));
    hashes = extendHashes(hashes, axes, entry(i) >> 3);
  }
  return chainKey(hashes);
}

/**
 * Puts perpendicular planes in the order that the line from the receiver to the image meets them. A ray that
 * misses the receiver by metres then still finds its path. False if no order can have one.
 */
function sortChain(order: i32): bool {
  copyPoint(POINT, NUDGED_RECEIVER);
  for (let last = order - 1; last >= 0; last--) {
    let nearest = last;
    let nearestFraction: f64 = 1;
    for (let i = last, covered = 0; i >= 0 && covered != 7; covered |= entry(i--) & 7) {
      if (entry(i) & covered) continue;
      const ofPoint = heightOver(entry(i) >> 3, POINT);
      const ofImage = heightOver(entry(i) >> 3, IMAGE);
      if (ofPoint * ofImage >= 0) return false;
      const fraction = ofPoint / (ofPoint - ofImage);
      nearest = select(i, nearest, fraction < nearestFraction);
      nearestFraction = min(fraction, nearestFraction);
    }
    const chosen = entry(nearest);
    between(POINT, POINT, IMAGE, nearestFraction);
    if (!isInPlaneBox(chosen >> 3, POINT)) return false;
    mirrorPoint(IMAGE, IMAGE, chosen >> 3);
    for (let i = nearest; i < last; i++) setEntry(i, entry(i + 1));
    setEntry(last, chosen);
  }
  return true;
}

/**
 * Follows the mirror rays `first` to `first + count` of `job.emitted` from one antenna, and lists the chains
 * that have a path among those that they make. `seen` is an empty hash table. Writes the
 * key of every chain tried to `tried`, and returns their number.
 */
export function searchChains(
  first: i32,
  count: i32,
  isBackward: bool,
  seen: usize,
  mask: u32,
  tried: usize,
): i32 {
  const deepest = min(job.maxOrder, MOST_MIRRORS);
  let tries = 0;
  for (let index = first; index < first + count; index++) {
    launch(isBackward ? receiver : transmitter, job.key, index, job.emitted);
    for (
      let step = 0;
      step < MOST_STEPS && look() && ray.travelled + ray.span <= job.reach && arrive();
      step++
    ) {
      // The surface is tried as the next mirror even if the ray goes on through it.
      const order = ray.order + 1;
      const axes = axesOf(ray.normal);
      const key = chainKey(extendHashes(ray.hashes, axes, planeOf(ray.slot)));
      const place = placeOf(seen, mask, key);
      store<i32>((<usize>ray.order) << 2, 8 * planeOf(ray.slot) + i32x4.bitmask(axes), WALKED);
      if (order > job.exactOrder && load<u32>(place) == 0 && <u32>tries < mask / 2) {
        store<u32>(place, key);
        store<u32>(tried + 4 * tries++, takeWalk(order, isBackward));
        if (sortChain(order)) {
          for (let i = 0; i < order; i++) extendChain(i + 1, entry(i) >> 3);
          if (solveChain(order)) listChain(order);
        }
      }
      if (scatter(order < deepest ? 1 - sheetOf(materialOf(ray.slot)).scattered : 0, 0, 0) == ENDED) break;
    }
  }
  return tries;
}
