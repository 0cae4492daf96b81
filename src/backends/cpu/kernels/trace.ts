// Rays and segments against the scene: the twin of shaders/trace.wgsl.
import { facetOf, NODE_BYTES, nodes, PACKET_BYTES, packets, planeOf, skin } from './geometry';
import { add, allX, allY, allZ, mul, splat, sub } from './vector';

export { facetOf, isSolid, normalOf, offsetOf, outwardOf, planeOf, wallOf } from './geometry';

/** Pairs of a child and its distance. The builder bounds the depth. */
const STACK = memory.data(8 * 96, 16);
const LANES = memory.data(16, 16);
const MOST_PACKETS = 16384;
export const MOST_CROSSINGS = 32;
/** What `findPackets` found: packets' addresses. */
export const NEAR_PACKETS = memory.data(4 * MOST_PACKETS, 16);
const CROSSINGS = memory.data(4 * MOST_CROSSINGS, 16);

/** How far `closestHit`'s ray went. */
export let hitDistance: f32 = 0;

/** Three rows of a packet dotted with a vector whose components each fill four lanes. */
export function rowsDot(rows: usize, x: v128, y: v128, z: v128): v128 {
  return add(add(mul(v128.load(rows), x), mul(v128.load(rows, 16), y)), mul(v128.load(rows, 32), z));
}

/** The signed distances of a point from a packet's four planes. */
export function heights(packet: usize, x: v128, y: v128, z: v128): v128 {
  return sub(rowsDot(packet, x, y, z), v128.load(packet, 48));
}

function isInside(packet: usize, u: v128, v: v128): v128 {
  const within = v128.and(f32x4.ge(f32x4.pmin(u, v), splat(0)), f32x4.le(f32x4.pmax(u, v), splat(1)));
  return v128.and(within, f32x4.le(add(u, v), v128.load(packet, 192)));
}

function reciprocal(direction: v128): v128 {
  const tiny = f32x4.lt(f32x4.abs(direction), splat(1e-12));
  return f32x4.div(splat(1), v128.bitselect(splat(1e-12), direction, tiny));
}

/** Where a ray meets the four boxes' faces in one row of a node. */
function slab(row: usize, origin: v128, inverse: v128): v128 {
  return mul(sub(v128.load(row), origin), inverse);
}

/**
 * The slot of the first facet that a ray meets within `reach`, or 0. The ray stops one skin short of it, so the
 * next ray starts on the right side of every surface, even in a corner. Surfaces whose planes are within
 * `clearance` of the origin are passed over, which is how an antenna can lie on one.
 */
export function closestHit(origin: v128, direction: v128, reach: f32, clearance: f32): usize {
  const inverse = reciprocal(direction);
  const signs = <usize>i32x4.bitmask(inverse);
  const nearX: usize = (signs & 1) << 4;
  const nearY: usize = 32 + ((signs & 2) << 3);
  const nearZ: usize = 64 + ((signs & 4) << 2);
  const ox = allX(origin);
  const oy = allY(origin);
  const oz = allZ(origin);
  const ix = allX(inverse);
  const iy = allY(inverse);
  const iz = allZ(inverse);
  const firstNode = nodes;
  let best = reach;
  let bestSlot: usize = 0;
  let top = STACK;
  let child = 0;
  while (true) {
    if (child >= 0) {
      const node = firstNode + <usize>child * NODE_BYTES;
      const enter = f32x4.pmax(
        f32x4.pmax(slab(node + nearX, ox, ix), slab(node + nearY, oy, iy)),
        f32x4.pmax(slab(node + nearZ, oz, iz), splat(0)),
      );
      const leave = f32x4.pmin(
        f32x4.pmin(slab(node + (nearX ^ 16), ox, ix), slab(node + (nearY ^ 16), oy, iy)),
        f32x4.pmin(slab(node + (nearZ ^ 16), oz, iz), splat(best)),
      );
      let met = i32x4.bitmask(f32x4.le(enter, leave));
      if (met) {
        let lane = (<usize>ctz(met)) << 2;
        child = load<i32>(node + lane, 96);
        met &= met - 1;
        if (!met) continue;
        // Go to the nearest child, and stack the others with the nearer ones on top.
        v128.store(LANES, enter);
        let nearest = load<u32>(lane, LANES);
        const base = top;
        do {
          lane = (<usize>ctz(met)) << 2;
          const otherDistance = load<u32>(lane, LANES);
          const other = load<i32>(node + lane, 96);
          const isNearer = otherDistance < nearest;
          const later = select(nearest, otherDistance, isNearer);
          const laterChild = select(child, other, isNearer);
          nearest = select(otherDistance, nearest, isNearer);
          child = select(other, child, isNearer);
          let place = top;
          for (; place > base && load<u32>(place - 4) < later; place -= 8)
            store<u64>(place, load<u64>(place - 8));
          store<i32>(place, laterChild);
          store<u32>(place, later, 4);
          top += 8;
          met &= met - 1;
        } while (met);
        continue;
      }
    } else {
      const packet = packets + <usize>~child * PACKET_BYTES;
      const dx = allX(direction);
      const dy = allY(direction);
      const dz = allZ(direction);
      const height = heights(packet, ox, oy, oz);
      const perHeight = f32x4.div(splat(-1), rowsDot(packet, dx, dy, dz));
      const atPlane = mul(height, perHeight);
      const atSkin = f32x4.pmax(sub(atPlane, mul(splat(skin), f32x4.abs(perHeight))), splat(0));
      const ahead = v128.and(
        v128.and(f32x4.gt(atPlane, splat(0)), f32x4.le(atSkin, splat(best))),
        f32x4.gt(f32x4.abs(height), splat(clearance)),
      );
      const u = add(rowsDot(packet + 64, ox, oy, oz), v128.load(packet, 112));
      const v = add(rowsDot(packet + 128, ox, oy, oz), v128.load(packet, 176));
      const du = rowsDot(packet + 64, dx, dy, dz);
      const dv = rowsDot(packet + 128, dx, dy, dz);
      // Either test alone leaks: the first in corners, the second past knife edges.
      const inside = v128.or(
        isInside(packet, add(u, mul(du, atPlane)), add(v, mul(dv, atPlane))),
        isInside(packet, add(u, mul(du, atSkin)), add(v, mul(dv, atSkin))),
      );
      v128.store(LANES, atSkin);
      for (let met = i32x4.bitmask(v128.and(ahead, inside)); met; met &= met - 1) {
        const lane = (<usize>ctz(met)) << 2;
        const distance = load<f32>(lane, LANES);
        // Overlapping facets share their plane's numbers, so they tie exactly, and the later one wins.
        if (distance < best || (distance == best && bestSlot && facetOf(packet + lane) > facetOf(bestSlot))) {
          best = distance;
          bestSlot = packet + lane;
        }
      }
    }
    do {
      if (top == STACK) {
        hitDistance = best;
        return bestSlot;
      }
      top -= 8;
    } while (load<f32>(top, 4) > best);
    child = load<i32>(top);
  }
}

/** Lists in NEAR_PACKETS the packets whose boxes, grown by `margin`, a segment touches. Returns their number. */
export function findPackets(from: v128, to: v128, margin: f32): i32 {
  const inverse = reciprocal(sub(to, from));
  const signs = <usize>i32x4.bitmask(inverse);
  const nearX: usize = (signs & 1) << 4;
  const nearY: usize = 32 + ((signs & 2) << 3);
  const nearZ: usize = 64 + ((signs & 4) << 2);
  const shift = v128.or(splat(margin), v128.and(inverse, splat(-0.0)));
  const ahead = add(from, shift);
  const behind = sub(from, shift);
  const ix = allX(inverse);
  const iy = allY(inverse);
  const iz = allZ(inverse);
  let count = 0;
  let top = STACK;
  let node = nodes;
  while (true) {
    const enter = f32x4.pmax(
      f32x4.pmax(slab(node + nearX, allX(ahead), ix), slab(node + nearY, allY(ahead), iy)),
      f32x4.pmax(slab(node + nearZ, allZ(ahead), iz), splat(0)),
    );
    const leave = f32x4.pmin(
      f32x4.pmin(slab(node + (nearX ^ 16), allX(behind), ix), slab(node + (nearY ^ 16), allY(behind), iy)),
      f32x4.pmin(slab(node + (nearZ ^ 16), allZ(behind), iz), splat(1)),
    );
    for (let met = i32x4.bitmask(f32x4.le(enter, leave)); met; met &= met - 1) {
      // Written to both lists and kept by one, since a branch here is hard to predict.
      const child = load<i32>(node + ((<usize>ctz(met)) << 2), 96);
      store<usize>(top, nodes + <usize>child * NODE_BYTES);
      store<usize>((<usize>count) << 2, packets + <usize>~child * PACKET_BYTES, NEAR_PACKETS);
      top += (<usize>(child >= 0)) << 2;
      count += <i32>(child < 0);
    }
    if (top == STACK || count > MOST_PACKETS - 4) return count;
    top -= 4;
    node = load<usize>(top);
  }
}

export function nearPacket(index: i32): usize {
  return load<usize>((<usize>index) << 2, NEAR_PACKETS);
}

/** The slot of one of the facets that `findCrossings` found. */
export function crossing(index: i32): usize {
  return load<usize>((<usize>index) << 2, CROSSINGS);
}

/**
 * Finds the surfaces that a segment passes through, one facet a plane, in no order, and returns their number,
 * which stops at MOST_CROSSINGS. A plane within `clearance` of either end is touched and not crossed.
 */
export function findCrossings(from: v128, to: v128, clearance: f32): i32 {
  const near = findPackets(from, to, 0);
  const step = sub(to, from);
  let count = 0;
  for (let i = 0; i < near; i++) {
    const packet = nearPacket(i);
    const start = heights(packet, allX(from), allY(from), allZ(from));
    const end = heights(packet, allX(to), allY(to), allZ(to));
    const straddles = v128.and(
      f32x4.lt(f32x4.pmin(start, end), splat(-clearance)),
      f32x4.gt(f32x4.pmax(start, end), splat(clearance)),
    );
    if (!v128.any_true(straddles)) continue;
    const fraction = f32x4.div(start, sub(start, end));
    const x = add(allX(from), mul(allX(step), fraction));
    const y = add(allY(from), mul(allY(step), fraction));
    const z = add(allZ(from), mul(allZ(step), fraction));
    const u = add(rowsDot(packet + 64, x, y, z), v128.load(packet, 112));
    const v = add(rowsDot(packet + 128, x, y, z), v128.load(packet, 176));
    for (let met = i32x4.bitmask(v128.and(straddles, isInside(packet, u, v))); met; met &= met - 1) {
      const slot = packet + ((<usize>ctz(met)) << 2);
      let place = 0;
      while (place < count && planeOf(crossing(place)) != planeOf(slot)) place++;
      if (place == MOST_CROSSINGS) return place;
      if (place == count) count++;
      else if (facetOf(crossing(place)) > facetOf(slot)) continue;
      store<usize>((<usize>place) << 2, slot, CROSSINGS);
    }
  }
  return count;
}

/** The slot of the latest facet of a plane that holds a point, or 0. */
export function slotHolding(plane: u32, point: v128): usize {
  let found: usize = 0;
  for (let i = findPackets(point, point, 0) - 1; i >= 0; i--) {
    const packet = nearPacket(i);
    const own = lanesOfPlane(packet, plane);
    if (!own) continue;
    const u = add(rowsDot(packet + 64, allX(point), allY(point), allZ(point)), v128.load(packet, 112));
    const v = add(rowsDot(packet + 128, allX(point), allY(point), allZ(point)), v128.load(packet, 176));
    for (let met = own & i32x4.bitmask(isInside(packet, u, v)); met; met &= met - 1) {
      const slot = packet + ((<usize>ctz(met)) << 2);
      if (!found || facetOf(slot) > facetOf(found)) found = slot;
    }
  }
  return found;
}

/** A bit for each of a packet's facets that lies in a plane. */
export function lanesOfPlane(packet: usize, plane: i32): i32 {
  return i32x4.bitmask(i32x4.eq(v128.load(packet, 224), i32x4.splat(plane)));
}

/** Traces rays of eight floats (origin, 0, direction, 0), and writes each one's facet, or -1, and distance. */
export function traceRays(rays: usize, count: i32, hits: usize): void {
  for (let i: usize = 0; i < <usize>count; i++) {
    const slot = closestHit(v128.load(rays + 32 * i), v128.load(rays + 32 * i, 16), 1e30, 0);
    store<f32>(hits + 8 * i, slot ? <f32>facetOf(slot) : -1);
    store<f32>(hits + 8 * i, hitDistance, 4);
  }
}
