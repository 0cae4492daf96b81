// Geometry in double precision, for the exact paths. A point is the address of three doubles.
import { FACET_BYTES, facetShapes, PLANE_BYTES, planeEquations } from '../geometry';
import { vec3 } from '../vector';

export const POINT_BYTES: usize = 24;
/** How far outside a facet, in its own coordinates, still counts: rounding alone. */
const EDGE = 1e-11;
/** In metres. */
const GRAZE = 1e-6;

export function at(point: usize, axis: usize): f64 {
  return load<f64>(point + 8 * axis);
}

export function setPoint(point: usize, x: f64, y: f64, z: f64): void {
  store<f64>(point, x);
  store<f64>(point, y, 8);
  store<f64>(point, z, 16);
}

export function copyPoint(point: usize, from: usize): void {
  setPoint(point, at(from, 0), at(from, 1), at(from, 2));
}

export function single(point: usize): v128 {
  return vec3(<f32>at(point, 0), <f32>at(point, 1), <f32>at(point, 2));
}

export function inner(a: usize, b: usize): f64 {
  return at(a, 0) * at(b, 0) + at(a, 1) * at(b, 1) + at(a, 2) * at(b, 2);
}

/** out = a + factor·b. */
export function addScaled(out: usize, a: usize, b: usize, factor: f64): void {
  setPoint(out, at(a, 0) + factor * at(b, 0), at(a, 1) + factor * at(b, 1), at(a, 2) + factor * at(b, 2));
}

/** out = a + fraction·(b - a). */
export function between(out: usize, a: usize, b: usize, fraction: f64): void {
  const x = at(a, 0);
  const y = at(a, 1);
  const z = at(a, 2);
  setPoint(out, x + fraction * (at(b, 0) - x), y + fraction * (at(b, 1) - y), z + fraction * (at(b, 2) - z));
}

/** Scales a vector to unit length, and returns the length that it had. */
export function makeUnit(vector: usize): f64 {
  const size = sqrt(inner(vector, vector));
  const inverse = 1 / size;
  setPoint(vector, at(vector, 0) * inverse, at(vector, 1) * inverse, at(vector, 2) * inverse);
  return size;
}

/** The address of a plane's unit normal. */
export function normalAt(plane: i32): usize {
  return planeEquations + <usize>plane * PLANE_BYTES;
}

export function heightOver(plane: i32, point: usize): f64 {
  return inner(normalAt(plane), point) - at(normalAt(plane), 3);
}

export function mirrorPoint(out: usize, point: usize, plane: i32): void {
  addScaled(out, point, normalAt(plane), -2 * heightOver(plane, point));
}

export function mirrorVector(vector: usize, plane: i32): void {
  addScaled(vector, vector, normalAt(plane), -2 * inner(normalAt(plane), vector));
}

const OFFSET = memory.data(24, 8);

export const OFF_FACET = 0;
/** Outside by so little that only the nudge can have put it there. */
export const AT_EDGE = 1;
export const ON_FACET = 2;

/** Where a point of a facet's plane is. */
export function placeOnFacet(facet: i32, point: usize): i32 {
  const corner = facetShapes + <usize>facet * FACET_BYTES;
  const first = corner + POINT_BYTES;
  const second = first + POINT_BYTES;
  addScaled(OFFSET, point, corner, -1);
  const a = inner(first, first);
  const b = inner(first, second);
  const c = inner(second, second);
  const p = inner(first, OFFSET);
  const q = inner(second, OFFSET);
  const whole = a * c - b * b;
  const u = p * c - q * b;
  const v = q * a - p * b;
  const outside = max(max(-min(u, v), max(u, v) - whole), u + v - at(corner, 9) * whole);
  if (outside <= EDGE * whole) return ON_FACET;
  return outside * outside <= GRAZE * GRAZE * max(a, c) * whole ? AT_EDGE : OFF_FACET;
}
