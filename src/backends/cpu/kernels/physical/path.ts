// The geometry of a solved chain, with the antennas where they really are, and its field (eq. 1 and 4).
import { facetOf, materialOf, planeOf } from '../geometry';
import { add, mul, scale, splat, sub } from '../vector';
import { Antenna, gain, POLARIZATION_H } from './antenna';
import { loadChain, planeAt, RECEIVER, solveChain, TRANSMITTER } from './chain';
import { eventAt, eventCount, MOST_EVENTS } from './events';
import { receiver, transmitter } from './job';
import { productImaginary, productReal } from './lanes';
import {
  addScaled,
  at,
  copyPoint,
  heightOver,
  inner,
  makeUnit,
  mirrorPoint,
  mirrorVector,
  normalAt,
  outer,
  setPoint,
  single,
} from './points';
import { COEFFICIENTS, slab } from './slab';

/** Doubles for the caller: the length, the direction that the path leaves in and the one that it arrives in. */
export const SHAPE = memory.data(56, 8);
/** Five doubles an event: its point, its facet, and 1 for a reflection. */
export const PLACES = memory.data(40 * MOST_EVENTS, 8);
/** What `pathField` found, four frequencies a row: real and imaginary at the V port, then at the H port. */
export const PORTS = memory.data(64, 16);
/** For each event and then the receiver: the cosine and sine that turn the basis, and the cosine of incidence. */
const ANGLES = memory.data(16 * (MOST_EVENTS + 1), 16);
const POINT = memory.data(24, 8);
const BASIS = memory.data(24, 8);
const OTHER = memory.data(24, 8);
const AXIS = memory.data(24, 8);
const LEAST_COSINE = 1e-6;

/** The gains of both antennas, as an amplitude, over 4π times the length. */
let spreading: f32 = 0;

/** `across` of field.ts, in double precision. */
function acrossOf(out: usize, axis: usize, direction: usize): void {
  outer(out, axis, direction);
  if (inner(out, out) < 1e-14) {
    const alongX = abs(at(direction, 0)) < 0.9;
    setPoint(AXIS, alongX ? 1 : 0, alongX ? 0 : 1, 0);
    outer(out, direction, AXIS);
  }
  makeUnit(out);
}

function axisOf(antenna: Antenna): usize {
  const address = changetype<usize>(antenna) + offsetof<Antenna>('zAxis');
  setPoint(AXIS, load<f32>(address), load<f32>(address, 4), load<f32>(address, 8));
  return AXIS;
}

/** Takes the basis about a new axis, and notes the turn as number `index`. */
function turnBasis(index: i32, axis: usize, direction: usize): void {
  const angles = ANGLES + ((<usize>index) << 4);
  acrossOf(OTHER, axis, direction);
  const cosine = inner(BASIS, OTHER);
  outer(BASIS, BASIS, direction);
  const sine = inner(BASIS, OTHER);
  // What is left of a right angle by rounding would only breed subnormal numbers.
  store<f32>(angles, abs(cosine) < 1e-12 ? 0 : <f32>cosine);
  store<f32>(angles, abs(sine) < 1e-12 ? 0 : <f32>sine, 4);
  copyPoint(BASIS, OTHER);
}

/** Measures the chain that was last solved, and returns its length. */
function measurePath(order: i32): f64 {
  const departure = SHAPE + 8;
  const direction = SHAPE + 32;
  copyPoint(POINT, TRANSMITTER);
  for (let level = 1; level <= order; level++) mirrorPoint(POINT, POINT, planeAt(level));
  addScaled(direction, RECEIVER, POINT, -1);
  const length = makeUnit(direction);
  for (let level = order; level > 0; level--) mirrorVector(direction, planeAt(level));
  copyPoint(departure, direction);
  acrossOf(BASIS, axisOf(transmitter), direction);
  copyPoint(POINT, TRANSMITTER);
  for (let i = 0; i < eventCount; i++) {
    const event = eventAt(i);
    const plane = planeOf(event.slot);
    const slope = inner(normalAt(plane), direction);
    const cosine = max(abs(slope), LEAST_COSINE);
    const place = PLACES + 40 * <usize>i;
    addScaled(POINT, POINT, direction, -heightOver(plane, POINT) / copysign(cosine, slope));
    copyPoint(place, POINT);
    store<f64>(place, facetOf(event.slot), 24);
    store<f64>(place, event.isReflection, 32);
    turnBasis(i, normalAt(plane), direction);
    store<f32>(ANGLES + ((<usize>i) << 4), <f32>cosine, 8);
    if (event.isReflection) mirrorVector(direction, plane);
  }
  turnBasis(eventCount, axisOf(receiver), direction);
  const gains = gain(transmitter, single(departure)) * gain(receiver, f32x4.neg(single(direction)));
  spreading = <f32>(sqrt(<f64>gains) / (4 * Math.PI * length));
  store<f64>(SHAPE, length);
  return length;
}

/** Solves and measures a listed chain. Returns its path's length, or 0 if it has none. */
export function findPath(listed: usize): f64 {
  const order = loadChain(listed);
  return solveChain(order) ? measurePath(order) : 0;
}

export function pathEvents(): i32 {
  return eventCount;
}

/**
 * The measured path's amplitude at four frequencies. `block` has their wavelengths, and then for each material
 * four rows: permittivity, loss, thickness in wavelengths, and √(1 - S²).
 */
export function pathField(block: usize): void {
  const amplitude = scale(v128.load(block), spreading);
  // An H port's phase is taken a quarter turn on at both ends, which keeps free space real and positive.
  const isHorizontal = transmitter.polarization == POLARIZATION_H;
  let aRe = splat(0);
  let aIm = isHorizontal ? amplitude : splat(0);
  let bRe = isHorizontal ? splat(0) : amplitude;
  let bIm = splat(0);
  for (let i = 0; ; i++) {
    const cosine = v128.load32_splat(ANGLES + ((<usize>i) << 4));
    const sine = v128.load32_splat(ANGLES + ((<usize>i) << 4), 4);
    let firstRe = add(mul(cosine, aRe), mul(sine, bRe));
    let firstIm = add(mul(cosine, aIm), mul(sine, bIm));
    let secondRe = sub(mul(cosine, bRe), mul(sine, aRe));
    let secondIm = sub(mul(cosine, bIm), mul(sine, aIm));
    if (i == eventCount) {
      v128.store(PORTS, secondRe);
      v128.store(PORTS, secondIm, 16);
      v128.store(PORTS, firstIm, 32);
      v128.store(PORTS, f32x4.neg(firstRe), 48);
      return;
    }
    const event = eventAt(i);
    const sheet = block + 16 + ((<usize>materialOf(event.slot)) << 6);
    const incidence = v128.load32_splat(ANGLES + ((<usize>i) << 4), 8);
    slab(v128.load(sheet), v128.load(sheet, 16), v128.load(sheet, 32), incidence, !event.isReflection);
    if (event.isReflection) {
      const smooth = v128.load(sheet, 48);
      firstRe = mul(firstRe, smooth);
      firstIm = mul(firstIm, smooth);
      secondRe = mul(secondRe, smooth);
      secondIm = mul(secondIm, smooth);
    }
    aRe = productReal(firstRe, firstIm, v128.load(COEFFICIENTS), v128.load(COEFFICIENTS, 16));
    aIm = productImaginary(firstRe, firstIm, v128.load(COEFFICIENTS), v128.load(COEFFICIENTS, 16));
    bRe = productReal(secondRe, secondIm, v128.load(COEFFICIENTS, 32), v128.load(COEFFICIENTS, 48));
    bIm = productImaginary(secondRe, secondIm, v128.load(COEFFICIENTS, 32), v128.load(COEFFICIENTS, 48));
  }
}
