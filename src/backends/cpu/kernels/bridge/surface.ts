// The surface under a point: the twin of shaders/bridge/surface.wgsl.
import {
  facetOf,
  isSolid,
  NODE_BYTES,
  nodes,
  normalOf,
  offsetOf,
  outwardOf,
  PACKET_BYTES,
  packets,
  skin,
} from '../geometry';
import { heights, rowsDot } from '../trace';
import { add, allX, allY, allZ, dot, mul, scale, splat, sub } from '../vector';

const STACK = memory.data(4 * 96, 16);
const LANES = memory.data(16, 16);

/** How far the point was from `nearestSurface`'s facet. */
export let surfaceDistance: f32 = 0;

/** A facet's plane, as its normal and minus its offset. */
export function equationOf(slot: usize): v128 {
  return f32x4.replace_lane(normalOf(slot), 3, -offsetOf(slot));
}

/** Whether a point is on the inner side of a solid's face, which reflects on its outer side alone. */
export function isBehind(slot: usize, point: v128): bool {
  return isSolid(slot) && dot(equationOf(slot), point) * dot(outwardOf(slot), normalOf(slot)) < 0;
}

/** The share of the way along a hop at which it crosses a facet's plane. */
export function crossingShare(slot: usize, from: v128, to: v128): f32 {
  const before = dot(equationOf(slot), from);
  return abs(before) / max<f32>(abs(before - dot(equationOf(slot), to)), 1e-20);
}

function spans(row: usize, x: v128, margin: v128): v128 {
  return v128.and(f32x4.le(v128.load(row), add(x, margin)), f32x4.ge(v128.load(row, 16), sub(x, margin)));
}

function norms(x: v128, y: v128, z: v128): v128 {
  return f32x4.sqrt(add(add(mul(x, x), mul(y, y)), mul(z, z)));
}

/** Which of a packet's facets hold a point's foot, at least `inset` metres inside their grown edges. */
function holds(packet: usize, x: v128, y: v128, z: v128, inset: f32): v128 {
  const u = add(rowsDot(packet + 64, x, y, z), v128.load(packet, 112));
  const v = add(rowsDot(packet + 128, x, y, z), v128.load(packet, 176));
  const ux = v128.load(packet, 64);
  const uy = v128.load(packet, 80);
  const uz = v128.load(packet, 96);
  const vx = v128.load(packet, 128);
  const vy = v128.load(packet, 144);
  const vz = v128.load(packet, 160);
  const uInset = mul(norms(ux, uy, uz), splat(inset));
  const vInset = mul(norms(vx, vy, vz), splat(inset));
  const ofTriangle = add(add(u, v), mul(norms(add(ux, vx), add(uy, vy), add(uz, vz)), splat(inset)));
  const ofParallelogram = f32x4.pmax(add(u, uInset), add(v, vInset));
  const limit = v128.load(packet, 192);
  const far = v128.bitselect(ofTriangle, ofParallelogram, f32x4.eq(limit, splat(1)));
  const near = v128.and(f32x4.ge(u, uInset), f32x4.ge(v, vInset));
  return v128.and(v128.and(near, f32x4.le(far, splat(1))), f32x4.gt(limit, splat(0)));
}

/** The inset that takes a packed facet back to its true edges, so that areas count truly in a fine mesh. */
export function trueEdges(): f32 {
  return 2 * skin;
}

/**
 * The facet that is truly on top where a hop crosses `slot`'s plane. Facets are grown a little, which would
 * otherwise let a hop through the wall just beside a door.
 */
export function crossedSurface(slot: usize, from: v128, to: v128): usize {
  const point = add(from, scale(sub(to, from), crossingShare(slot, from, to)));
  const inside = i32x4.bitmask(holds(slot & ~15, allX(point), allY(point), allZ(point), trueEdges()));
  if ((inside >> (((<i32>slot) & 15) >> 2)) & 1) return slot;
  const top = nearestSurface(point, -1, 0.5 * skin, trueEdges());
  return top ? top : slot;
}

/**
 * The slot of the nearest facet that a point drops perpendicularly onto, from further than `beyond` and no
 * further than `within`, or 0. Of facets that overlap, the later one wins.
 */
export function nearestSurface(
  point: v128,
  beyond: f32,
  within: f32,
  inset: f32,
  ofSolids: bool = false,
): usize {
  const x = allX(point);
  const y = allY(point);
  const z = allZ(point);
  let best = within;
  let bestSlot: usize = 0;
  store<i32>(STACK, 0);
  for (let top = STACK + 4; top > STACK;) {
    top -= 4;
    const child = load<i32>(top);
    const margin = splat(best);
    if (child >= 0) {
      const node = nodes + <usize>child * NODE_BYTES;
      const inside = v128.and(
        spans(node, x, margin),
        v128.and(spans(node + 32, y, margin), spans(node + 64, z, margin)),
      );
      for (let met = i32x4.bitmask(inside); met; met &= met - 1, top += 4)
        store<i32>(top, load<i32>(node + 4 * ctz(met), 96));
      continue;
    }
    const packet = packets + <usize>~child * PACKET_BYTES;
    const distances = f32x4.abs(heights(packet, x, y, z));
    const inRange = v128.and(f32x4.gt(distances, splat(beyond)), f32x4.le(distances, margin));
    if (!v128.any_true(inRange)) continue;
    v128.store(LANES, distances);
    for (let met = i32x4.bitmask(v128.and(inRange, holds(packet, x, y, z, inset))); met; met &= met - 1) {
      const lane = <usize>(4 * ctz(met));
      if (ofSolids && !isSolid(packet + lane)) continue;
      const distance = load<f32>(lane, LANES);
      if (
        distance < best ||
        (distance == best && (!bestSlot || facetOf(packet + lane) > facetOf(bestSlot)))
      ) {
        best = distance;
        bestSlot = packet + lane;
      }
    }
  }
  surfaceDistance = best;
  return bestSlot;
}

/** Whether a point just off a sheet is in a solid that stands on it. */
export function isUnderSolid(point: v128): bool {
  const face = nearestSurface(point, -1, 0.5 * skin, trueEdges(), true);
  return face != 0 && isBehind(face, point);
}
