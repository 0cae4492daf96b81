// Decides whether a chain of planes gives a mirror path, by the method of images, and lists what the path meets.
//
// Every decision is made with both antennas nudged by a tenth of a micrometre. A path through an edge or into a
// corner is then on one side of it or the other, so it is neither missed nor doubled.
import { facetOf, skin } from '../geometry';
import { findPackets, lanesOfPlane, nearPacket } from '../trace';
import { addPasses, addReflection, clearEvents } from './events';
import { MOST_STEPS } from './generated';
import {
  at,
  between,
  copyPoint,
  heightOver,
  ON_FACET,
  placeOnFacet,
  mirrorPoint,
  POINT_BYTES,
  setPoint,
  single,
} from './points';

const MOST_MIRRORS = <i32>MOST_STEPS;

export const TRANSMITTER = memory.data(24, 8);
export const RECEIVER = memory.data(24, 8);
const PLANES = memory.data(4 * (MOST_MIRRORS + 1), 4);
const SLOTS = memory.data(4 * (MOST_MIRRORS + 1), 4);
const IMAGES = memory.data(24 * (MOST_MIRRORS + 1), 8);
const POINTS = memory.data(24 * (MOST_MIRRORS + 2), 8);
const NUDGED_RECEIVER = memory.data(24, 8);

/** The plane of reflection number `level`, from 1. */
export function planeAt(level: i32): i32 {
  return load<i32>((<usize>level) << 2, PLANES);
}

/** The transmitter's image after `level` reflections. */
function imageAt(level: i32): usize {
  return IMAGES + <usize>level * POINT_BYTES;
}

function pointAt(level: i32): usize {
  return POINTS + <usize>level * POINT_BYTES;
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

export function setEnds(transmitter: usize, receiver: usize): void {
  copyPoint(TRANSMITTER, transmitter);
  copyPoint(RECEIVER, receiver);
  nudge(imageAt(0), TRANSMITTER, isTransmitterFirst());
  nudge(NUDGED_RECEIVER, RECEIVER, !isTransmitterFirst());
}

/** Makes `plane` reflection number `level`. */
export function extendChain(level: i32, plane: i32): void {
  store<i32>((<usize>level) << 2, plane, PLANES);
  mirrorPoint(imageAt(level), imageAt(level - 1), plane);
}

/** The slot of the latest facet of a plane that holds a point, or 0. */
function exactSlot(plane: i32, point: usize): usize {
  const place = single(point);
  let found: usize = 0;
  for (let i = findPackets(place, place, 0) - 1; i >= 0; i--) {
    const packet = nearPacket(i);
    for (let lanes = lanesOfPlane(packet, plane); lanes; lanes &= lanes - 1) {
      const slot = packet + ((<usize>ctz(lanes)) << 2);
      if ((!found || facetOf(slot) > facetOf(found)) && placeOnFacet(facetOf(slot), point) == ON_FACET)
        found = slot;
    }
  }
  return found;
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
    // A surface gives no bounce of its own to an antenna that lies on it, or to that antenna's image.
    if (abs(ofImage) <= onSurface || abs(ofImage) * (1 - before) <= onSurface * before) return false;
  }
  for (let level = order; level > 0; level--) {
    const slot = exactSlot(planeAt(level), pointAt(level));
    if (!slot) return false;
    store<usize>((<usize>level) << 2, slot, SLOTS);
  }
  copyPoint(pointAt(0), imageAt(0));
  return true;
}

/** Whether the chain's first `order` planes give a path. If they do, the events are its own. */
export function solveChain(order: i32): bool {
  if (!findBounces(order)) return false;
  clearEvents();
  for (let hop = 0; hop <= order; hop++) {
    const startPlane = hop > 0 ? planeAt(hop) : -1;
    if (!addPasses(pointAt(hop), startPlane, pointAt(hop + 1), hop < order ? planeAt(hop + 1) : -1))
      return false;
    if (hop < order) addReflection(load<usize>((<usize>(hop + 1)) << 2, SLOTS));
  }
  return true;
}
