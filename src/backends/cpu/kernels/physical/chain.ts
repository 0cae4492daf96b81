// Decides whether a chain of planes gives a mirror path, by the method of images, and lists what the path meets.
//
// Every decision is made with both antennas nudged by a tenth of a micrometre. A path through an edge or into a
// corner is then on one side of it or the other, so it is neither missed nor doubled.
import { facetOf, materialOf, planeBoxes, planeOf, skin } from '../geometry';
import { findPackets, heights, nearPacket } from '../trace';
import { allX, allY, allZ, splat } from '../vector';
import {
  at,
  between,
  copyPoint,
  heightOver,
  isOnFacet,
  mirrorPoint,
  POINT_BYTES,
  setPoint,
  single,
} from './points';

/** The longest chain that is solved. */
export const MOST_MIRRORS = 24;
export const MOST_EVENTS = 96;

/** A reflection or a pass through a surface. */
@unmanaged
export class Event {
  slot: usize;
  isReflection: i32;
  /** How far along its hop a pass is. */
  fraction: f64;
}

export const TRANSMITTER = memory.data(24, 8);
export const RECEIVER = memory.data(24, 8);
const PLANES = memory.data(4 * (MOST_MIRRORS + 1), 4);
const SLOTS = memory.data(4 * (MOST_MIRRORS + 1), 4);
const IMAGES = memory.data(24 * (MOST_MIRRORS + 1), 8);
const POINTS = memory.data(24 * (MOST_MIRRORS + 2), 8);
export const NUDGED_RECEIVER = memory.data(24, 8);
const EVENTS = memory.data(16 * MOST_EVENTS, 8);
const CROSSING = memory.data(24, 8);

export let eventCount = 0;
/** A byte a material, set where no power passes. */
let opaque: usize = 0;

export function setOpaque(address: usize): void {
  opaque = address;
}

/** The plane of reflection number `level`, from 1. */
export function planeAt(level: i32): i32 {
  return load<i32>((<usize>level) << 2, PLANES);
}

/** The transmitter's image after `level` reflections. */
export function imageAt(level: i32): usize {
  return IMAGES + <usize>level * POINT_BYTES;
}

function pointAt(level: i32): usize {
  return POINTS + <usize>level * POINT_BYTES;
}

export function eventAt(index: i32): Event {
  return changetype<Event>(EVENTS + ((<usize>index) << 4));
}

/** Towards the scene's centre, so that an antenna on the outer wall goes into the room. */
function nudge(out: usize, point: usize, isFirst: bool): void {
  const x = at(point, 0) - copysign(isFirst ? 1.31e-7 : 0.59e-7, at(point, 0));
  const y = at(point, 1) - copysign(isFirst ? 0.73e-7 : 1.67e-7, at(point, 1));
  setPoint(out, x, y, at(point, 2) - copysign(isFirst ? 1.09e-7 : 0.89e-7, at(point, 2)));
}

/** Whether the transmitter comes before the receiver in an order that does not depend on which is which. */
function isTransmitterFirst(): bool {
  for (let axis: usize = 0; axis < 2; axis++) {
    if (at(TRANSMITTER, axis) != at(RECEIVER, axis)) return at(TRANSMITTER, axis) < at(RECEIVER, axis);
  }
  return at(TRANSMITTER, 2) < at(RECEIVER, 2);
}

export function setEnds(x: f64, y: f64, z: f64, receiverX: f64, receiverY: f64, receiverZ: f64): void {
  setPoint(TRANSMITTER, x, y, z);
  setPoint(RECEIVER, receiverX, receiverY, receiverZ);
  nudge(imageAt(0), TRANSMITTER, isTransmitterFirst());
  nudge(NUDGED_RECEIVER, RECEIVER, !isTransmitterFirst());
}

/** Makes `plane` reflection number `level`. */
export function extendChain(level: i32, plane: i32): void {
  store<i32>((<usize>level) << 2, plane, PLANES);
  mirrorPoint(imageAt(level), imageAt(level - 1), plane);
}

/** The slot of the latest facet of a plane that holds a point, or 0. */
function slotHolding(plane: i32, point: usize): usize {
  const place = single(point);
  let found: usize = 0;
  for (let i = findPackets(place, place, 0) - 1; i >= 0; i--) {
    const packet = nearPacket(i);
    for (
      let lanes = i32x4.bitmask(i32x4.eq(v128.load(packet, 224), i32x4.splat(plane)));
      lanes;
      lanes &= lanes - 1
    ) {
      const slot = packet + ((<usize>ctz(lanes)) << 2);
      if ((!found || facetOf(slot) > facetOf(found)) && isOnFacet(facetOf(slot), point)) found = slot;
    }
  }
  return found;
}

/** A quick test that most wrong chains fail. */
export function isInPlaneBox(plane: i32, point: usize): bool {
  const place = single(point);
  const box = planeBoxes + ((<usize>plane) << 5);
  return !v128.any_true(v128.or(f32x4.lt(place, v128.load(box)), f32x4.gt(place, v128.load(box, 16))));
}

/** Finds the bounce points, from the receiver back. False if the chain has no path. */
function findBounces(order: i32): bool {
  const onSurface = <f64>skin / 2;
  copyPoint(pointAt(order + 1), NUDGED_RECEIVER);
  // The part of the whole length that lies before the point in hand.
  let before: f64 = 1;
  for (let level = order; level > 0; level--) {
    const plane = planeAt(level);
    const ofImage = heightOver(plane, imageAt(level));
    const ofNext = heightOver(plane, pointAt(level + 1));
    if (ofImage * ofNext >= 0) return false;
    const fraction = ofImage / (ofImage - ofNext);
    before *= fraction;
    between(pointAt(level), imageAt(level), pointAt(level + 1), fraction);
    if (!isInPlaneBox(plane, pointAt(level))) return false;
    // A surface gives no bounce of its own to an antenna that lies on it, or to that antenna's image.
    if (abs(ofImage) <= onSurface || abs(ofImage) * (1 - before) <= onSurface * before) return false;
  }
  for (let level = order; level > 0; level--) {
    const slot = slotHolding(planeAt(level), pointAt(level));
    if (!slot) return false;
    store<usize>((<usize>level) << 2, slot, SLOTS);
  }
  copyPoint(pointAt(0), imageAt(0));
  return true;
}

/** Puts a pass among the events from `first` on, in order, unless a later facet of its plane is there. */
function insertPass(first: i32, slot: usize, fraction: f64): void {
  for (let i = first; i < eventCount; i++) {
    if (planeOf(eventAt(i).slot) != planeOf(slot)) continue;
    if (facetOf(slot) > facetOf(eventAt(i).slot)) eventAt(i).slot = slot;
    return;
  }
  let place = eventCount++;
  for (; place > first && eventAt(place - 1).fraction > fraction; place--) {
    v128.store(changetype<usize>(eventAt(place)), v128.load(changetype<usize>(eventAt(place - 1))));
  }
  eventAt(place).slot = slot;
  eventAt(place).isReflection = 0;
  eventAt(place).fraction = fraction;
}

/** Lists the surfaces that hop number `hop` passes through. False if one of them lets nothing pass. */
function findPasses(hop: i32, order: i32): bool {
  const start = pointAt(hop);
  const end = pointAt(hop + 1);
  const from = single(start);
  const to = single(end);
  const first = eventCount;
  for (let i = findPackets(from, to, 0) - 1; i >= 0; i--) {
    const packet = nearPacket(i);
    const before = heights(packet, allX(from), allY(from), allZ(from));
    const after = heights(packet, allX(to), allY(to), allZ(to));
    const near = v128.and(
      f32x4.lt(f32x4.pmin(before, after), splat(skin)),
      f32x4.gt(f32x4.pmax(before, after), splat(-skin)),
    );
    for (let lanes = i32x4.bitmask(v128.andnot(near, v128.load(packet, 224))); lanes; lanes &= lanes - 1) {
      const slot = packet + ((<usize>ctz(lanes)) << 2);
      const plane = planeOf(slot);
      if ((hop > 0 && plane == planeAt(hop)) || (hop < order && plane == planeAt(hop + 1))) continue;
      const ofStart = heightOver(plane, start);
      const ofEnd = heightOver(plane, end);
      if (ofStart * ofEnd >= 0) continue;
      if ((hop == 0 && abs(ofStart) <= skin / 2) || (hop == order && abs(ofEnd) <= skin / 2)) continue;
      const fraction = ofStart / (ofStart - ofEnd);
      between(CROSSING, start, end, fraction);
      if (!isOnFacet(facetOf(slot), CROSSING)) continue;
      if (eventCount >= MOST_EVENTS - MOST_MIRRORS) return false;
      insertPass(first, slot, fraction);
    }
  }
  for (let i = first; i < eventCount; i++) if (load<u8>(opaque + materialOf(eventAt(i).slot))) return false;
  return true;
}

/** Whether the chain's first `order` planes give a path. If they do, the events are its own. */
export function solveChain(order: i32): bool {
  if (!findBounces(order)) return false;
  eventCount = 0;
  for (let hop = 0; hop <= order; hop++) {
    if (!findPasses(hop, order)) return false;
    if (hop == order) break;
    const event = eventAt(eventCount++);
    event.slot = load<usize>((<usize>(hop + 1)) << 2, SLOTS);
    event.isReflection = 1;
  }
  return true;
}

/** Takes the chain from a list, where it is its order and then its planes. Returns the order. */
export function loadChain(listed: usize): i32 {
  const order = load<i32>(listed);
  for (let level = 1; level <= order; level++) extendChain(level, load<i32>(listed + ((<usize>level) << 2)));
  return order;
}
