// What a mirror path meets, in order: its reflections and the surfaces that it passes through.
import { facetOf, planeOf, skin } from '../geometry';
import { findPackets, heights, nearPacket } from '../trace';
import { allX, allY, allZ, length, splat, sub } from '../vector';
import { between, heightOver, OFF_FACET, ON_FACET, placeOnFacet, single } from './points';

const MOST_EVENTS = 96;
/** Leaves room for the reflections still to come. */
const MOST_PASSING_EVENTS = 72;

/** A reflection or a pass through a surface. */
@unmanaged
export class Event {
  slot: usize;
  isReflection: i32;
  /** How far along its hop a pass is. */
  fraction: f64;
}

const EVENTS = memory.data(16 * MOST_EVENTS, 8);
const CROSSING = memory.data(24, 8);

export let eventCount = 0;

export function eventAt(index: i32): Event {
  return changetype<Event>(EVENTS + ((<usize>index) << 4));
}

export function clearEvents(): void {
  eventCount = 0;
}

export function addReflection(slot: usize): void {
  const event = eventAt(eventCount++);
  event.slot = slot;
  event.isReflection = 1;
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

const GRAZES = memory.data(16 * MOST_EVENTS, 8);
let grazeCount = 0;

function grazeAt(index: i32): Event {
  return changetype<Event>(GRAZES + ((<usize>index) << 4));
}

function addGraze(slot: usize, fraction: f64): void {
  const graze = grazeAt(grazeCount++);
  graze.slot = slot;
  graze.fraction = fraction;
}

/**
 * An edge belongs to its surface, so a hop that just touches one passes through, unless it bounces there or has
 * a pass there already, as it does where two surfaces meet. Fractions within `near` are one place.
 */
function insertGrazes(first: i32, near: f64): void {
  let kept = 0;
  for (let i = 0; i < grazeCount; i++) {
    const fraction = grazeAt(i).fraction;
    let isAlone = fraction > near && fraction < 1 - near;
    for (let j = first; j < eventCount; j++) isAlone = isAlone && abs(eventAt(j).fraction - fraction) > near;
    if (isAlone) memory.copy(changetype<usize>(grazeAt(kept++)), changetype<usize>(grazeAt(i)), 16);
  }
  for (let i = 0; i < kept; i++) insertPass(first, grazeAt(i).slot, grazeAt(i).fraction);
}

/**
 * Adds the surfaces that a hop passes through. Its ends are bounces on the given planes, or antennas for -1.
 * False if they are too many.
 */
export function addPasses(start: usize, startPlane: i32, end: usize, endPlane: i32): bool {
  const from = single(start);
  const to = single(end);
  const first = eventCount;
  grazeCount = 0;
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
      if (plane == startPlane || plane == endPlane) continue;
      const ofStart = heightOver(plane, start);
      const ofEnd = heightOver(plane, end);
      if (ofStart * ofEnd >= 0) continue;
      if ((startPlane < 0 && abs(ofStart) <= skin / 2) || (endPlane < 0 && abs(ofEnd) <= skin / 2)) continue;
      const fraction = ofStart / (ofStart - ofEnd);
      between(CROSSING, start, end, fraction);
      const place = placeOnFacet(facetOf(slot), CROSSING);
      if (place == OFF_FACET) continue;
      if (eventCount + grazeCount >= MOST_PASSING_EVENTS) return false;
      if (place == ON_FACET) insertPass(first, slot, fraction);
      else addGraze(slot, fraction);
    }
  }
  if (grazeCount > 0) insertGrazes(first, <f64>skin / length(sub(to, from)));
  return true;
}
