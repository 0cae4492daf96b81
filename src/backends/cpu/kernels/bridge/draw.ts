// Attempts at paths, and the survivors' records: the twin of shaders/bridge/draw.wgsl.
import { facetOf, materialOf, skin } from '../geometry';
import { combine } from '../random';
import { crossing, findCrossings } from '../trace';
import { proposeExact } from './exact';
import { proposeFree } from './free';
import { Bounce, EXACT, Survivor } from './generated';
import { finishOf, firstRealization, linkKey, order, perRealization, recordWords, sampler } from './job';
import { beginPath, isPaid, liftedPoint, passedEnergy, pathLength, pointAt, reflection } from './path';
import { openStream } from './stream';
import { nearestSurface } from './surface';

function orderKeyOf(realization: u32): u32 {
  return combine(combine(linkKey, firstRealization + realization), order);
}

function search(
  item: u32,
  orderKey: u32,
  path: u32,
  first: u32,
  attempts: u32,
  testsObstacles: bool,
  record: usize,
): bool {
  const pathKey = combine(orderKey, path);
  for (let attempt = first; attempt - first < attempts; attempt++) {
    openStream(combine(pathKey, attempt), orderKey + attempt * 0x9e3779b9);
    beginPath(testsObstacles);
    if (!(sampler == EXACT ? proposeExact() : proposeFree())) continue;
    const survivor = changetype<Survivor>(record);
    survivor.item = item;
    survivor.attempt = attempt;
    survivor.lengthM = pathLength();
    survivor.energy = passedEnergy * reflection();
    if (<usize>recordWords * 4 > Survivor.BYTES) {
      for (let j = 0; j < order; j++)
        changetype<Bounce>(record + Survivor.BYTES + Bounce.BYTES * j).point = pointAt(j + 1);
    }
    return true;
  }
  return false;
}

/**
 * Seeks an item's first valid attempt from `first` on, and writes its record. Without `testsObstacles`, rules (b)
 * and (c) are left to the caller.
 */
export function bridgeSearch(
  item: u32,
  first: u32,
  attempts: u32,
  testsObstacles: bool,
  record: usize,
): bool {
  return search(
    item,
    orderKeyOf(item / perRealization),
    item % perRealization,
    first,
    attempts,
    testsObstacles,
    record,
  );
}

/** Gives each of `count` items up to `attempts` attempts. Returns the number of records written. */
export function bridgeDraw(first: u32, count: u32, attempts: u32, records: usize): u32 {
  let found: u32 = 0;
  let orderKey = orderKeyOf(first / perRealization);
  for (let item = first, path = first % perRealization; item - first < count; item++, path++) {
    if (path == perRealization) {
      path = 0;
      orderKey = orderKeyOf(item / perRealization);
    }
    found += <u32>search(item, orderKey, path, 0, attempts, true, records + 4 * recordWords * found);
  }
  return found;
}

/** Writes the points that the obstacle tests of the last path run between, both antennas included. */
export function bridgeLiftedPoints(points: usize): void {
  for (let j = 0; j <= order + 1; j++) changetype<Bounce>(points + Bounce.BYTES * j).point = liftedPoint(j);
}

/** The facet that a bounce lies on, or -1. */
export function bridgeFacetAt(x: f32, y: f32, z: f32, inset: f32): i32 {
  const slot = nearestSurface(f32x4(x, y, z, 1), -1, 2 * skin, inset);
  return slot ? facetOf(slot) : -1;
}

/** Writes the facets that stop a hop or take from it, and returns their number. A solid takes from it once. */
export function bridgeCrossings(ax: f32, ay: f32, az: f32, bx: f32, by: f32, bz: f32, facets: usize): i32 {
  const from = f32x4(ax, ay, az, 1);
  const to = f32x4(bx, by, bz, 1);
  const count = findCrossings(from, to, 0.5 * skin);
  let written = 0;
  for (let i = 0; i < count; i++) {
    if (finishOf(materialOf(crossing(i))).transmittance == 0 || isPaid(i, count, from, to, -1))
      store<i32>(facets + 4 * written++, facetOf(crossing(i)));
  }
  return written;
}
