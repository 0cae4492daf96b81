// The ray in hand, and what a surface does to it. The twin of shaders/physical/ray.wgsl.
import { materialOf, normalOf, planeOf, skin } from '../geometry';
import { combine, hash, toUniform } from '../random';
import { closestHit, hitDistance } from '../trace';
import { add, cross, dot, normalize, scale, splat, sub, vec3, xOf, yOf } from '../vector';
import { Antenna, gain, POLARIZATION_BOTH, POLARIZATION_H } from './antenna';
import { across, coherency, depolarize, rebase, times, turn } from './field';
import { coefficientsOf, job, Sheet } from './job';
import { axesOf, extendHashes } from './known';
import { sinTurns } from './lanes';

/** The fraction of rays that go on past the end of the profile, to measure the power that it cuts off. */
const OVERRUN: f32 = 1.0 / 32;
/** Ends a walk that passes through wall after wall without loss. */
export const MOST_STEPS = 400;
/** 2^32 over the golden ratio. */
const GOLDEN: u32 = 0x9e3779b9;

@unmanaged
class Ray {
  position: v128;
  direction: v128;
  basis: v128;
  field: v128;
  /** The field of a `both` receiver's second port; else zero. */
  second: v128;
  /** At a surface: the normal on the ray's side. */
  normal: v128;
  /** Of the planes that have mirrored it: see known.ts. */
  hashes: v128;
  travelled: f32;
  order: i32;
  random: u32;
  /** The next surface, and how far away it is. */
  slot: usize;
  span: f32;
  cosine: f32;
  coefficients: usize;
  /** The powers of the field that the surface would reflect and pass. */
  reflected: f32;
  passed: f32;
}

export const RAY_BYTES = 160;
export const ray = changetype<Ray>(memory.data(RAY_BYTES, 16));

export function draw(): f32 {
  return toUniform(hash((ray.random += GOLDEN)));
}

/** The unit vector with this z, this many turns round. */
export function onSphere(z: f32, turns: f32): v128 {
  const circle = sinTurns(f32x4(turns + 0.25, turns, 0, 0));
  const radius = sqrt<f32>(max<f32>(0, 1 - z * z));
  return vec3(radius * xOf(circle), radius * yOf(circle), z);
}

/** Points the ray from an antenna, with the field that the antenna sends that way. */
export function aim(antenna: Antenna, direction: v128): void {
  const amplitude = sqrt<f32>(gain(antenna, direction));
  const horizontal = f32x4(amplitude, 0, 0, 0);
  ray.position = antenna.position;
  ray.direction = direction;
  ray.basis = across(antenna.zAxis, direction);
  ray.field = antenna.polarization == POLARIZATION_H ? horizontal : f32x4(0, 0, amplitude, 0);
  ray.second = antenna.polarization == POLARIZATION_BOTH ? horizontal : splat(0);
  ray.travelled = 0;
  ray.order = 0;
  ray.hashes = splat(0);
  ray.slot = 0;
}

/**
 * Starts ray `index` of `count`. Together they make a Fibonacci lattice that `key` shifts at random, drawn towards
 * the horizontal: floor and ceiling are close together, so level rays are the ones that last.
 */
export function launch(antenna: Antenna, key: u32, index: i32, count: i32): void {
  ray.random = combine(key, index);
  const even: f32 = 1 - (2 * (<f32>index + draw())) / <f32>count;
  const bend = job.levelling * even * even;
  aim(antenna, onSphere(even * (1 - job.levelling + bend), toUniform(key + <u32>index * GOLDEN)));
  amplify(sqrt<f32>(1 - job.levelling + 3 * bend));
}

/** Finds the next surface, and tells whether there is one. */
export function look(): bool {
  ray.slot = closestHit(ray.position, ray.direction, 1e30, ray.slot ? 0 : skin / 2);
  ray.span = hitDistance;
  return ray.slot != 0;
}

/** Takes the field into the TE and TM parts of the surface in `ray.slot`, and finds what it would do to them. */
export function meet(): void {
  const direction = ray.direction;
  const unsigned = normalOf(ray.slot);
  const slope = dot(unsigned, direction);
  const normal = scale(unsigned, copysign<f32>(1, -slope));
  const basis = across(normal, direction);
  const cosine = dot(ray.basis, basis);
  const sine = dot(cross(ray.basis, direction), basis);
  const field = turn(ray.field, cosine, sine);
  const second = turn(ray.second, cosine, sine);
  const coefficients = coefficientsOf(materialOf(ray.slot), abs(slope));
  const squares = add(f32x4.mul(field, field), f32x4.mul(second, second));
  const powers = add(squares, v128.shuffle<f32>(squares, squares, 1, 0, 3, 2));
  const r = v128.load(coefficients);
  const t = v128.load(coefficients, 16);
  ray.reflected = dot(powers, f32x4.mul(r, r));
  ray.passed = dot(powers, f32x4.mul(t, t));
  ray.normal = normal;
  ray.cosine = abs(slope);
  ray.basis = basis;
  ray.field = field;
  ray.second = second;
  ray.coefficients = coefficients;
}

export function amplify(factor: f32): void {
  ray.field = scale(ray.field, factor);
  ray.second = scale(ray.second, factor);
}

/** Goes to the surface that `look` found and meets it. False when the ray ends on the way. */
export function arrive(): bool {
  const wasInReach = ray.travelled <= job.reach;
  ray.position = add(ray.position, scale(ray.direction, ray.span));
  ray.travelled += ray.span;
  if (wasInReach && ray.travelled > job.reach) {
    if (draw() > OVERRUN) return false;
    amplify(1 / sqrt<f32>(OVERRUN));
  }
  meet();
  return true;
}

export function applyCoefficients(coefficients: v128): void {
  ray.field = times(ray.field, coefficients);
  ray.second = times(ray.second, coefficients);
}

export function mirror(amplitude: f32): void {
  applyCoefficients(scale(v128.load(ray.coefficients), amplitude));
  ray.direction = add(ray.direction, scale(ray.normal, 2 * ray.cosine));
  ray.hashes = extendHashes(ray.hashes, axesOf(ray.normal), planeOf(ray.slot));
  ray.order++;
}

export function passThrough(amplitude: f32): void {
  applyCoefficients(scale(v128.load(ray.coefficients, 16), amplitude));
  ray.position = sub(ray.position, scale(ray.normal, 2 * skin));
}

/** The coherency of both ports' fields, in H and V about an axis. */
export function coherencyAbout(axis: v128): v128 {
  const basis = across(axis, ray.direction);
  const cosine = dot(ray.basis, basis);
  const sine = dot(cross(ray.basis, ray.direction), basis);
  return add(coherency(turn(ray.field, cosine, sine)), coherency(turn(ray.second, cosine, sine)));
}

export function uprightCoherency(): v128 {
  return coherencyAbout(vec3(0, 0, 1));
}

/** The coherency of the power that the surface in hand sends out diffusely (eq. 5). */
export function diffusedCoherency(sheet: Sheet): v128 {
  const state = uprightCoherency();
  const share = (sheet.scattered * ray.reflected) / max<f32>(xOf(state) + yOf(state), 1e-30);
  return depolarize(scale(state, share), sheet.depolarization);
}

/** A diffuse bounce that leaves with `power` (eq. 5). */
export function diffuse(power: f32, depolarization: f32): void {
  const upright = rebase(ray.field, ray.basis, ray.direction, across(vec3(0, 0, 1), ray.direction));
  const kept = scale(upright, sqrt<f32>(power / dot(ray.field, ray.field)));
  const sine = copysign<f32>(sqrt<f32>(depolarization), draw() - 0.5);
  ray.field = turn(kept, sqrt<f32>(1 - depolarization), sine);
  const z: f32 = 2 * draw() - 1;
  ray.direction = normalize(add(scale(ray.normal, 1.0001), onSphere(z, draw())));
  ray.basis = across(vec3(0, 0, 1), ray.direction);
  ray.order++;
}

export const ENDED = 0;
export const MIRRORED = 1;
export const PASSED = 2;
export const DIFFUSED = 3;

/**
 * Sends the ray on by one of the three ways, given the share of the reflected power that each reflection has, or
 * ends it by roulette. Ways are chosen by amplitude and not by power, so that weak ones, which alone may reach a
 * far room or a late bin, get more of the rays.
 */
export function scatter(mirrorShare: f32, diffuseShare: f32, depolarization: f32): i32 {
  const mirrored = ray.reflected * mirrorShare;
  const diffused = ray.reflected * diffuseShare;
  const odds = f32x4.sqrt(f32x4(mirrored, ray.passed, diffused, job.faint));
  const mirrorOdds = xOf(odds);
  const passOdds = yOf(odds);
  const diffuseOdds = f32x4.extract_lane(odds, 2);
  const all = max(mirrorOdds + passOdds + diffuseOdds, f32x4.extract_lane(odds, 3));
  const choice = draw() * all;
  if (choice < mirrorOdds) {
    mirror(sqrt<f32>((mirrorShare * all) / mirrorOdds));
    return MIRRORED;
  }
  if (choice < mirrorOdds + passOdds) {
    passThrough(sqrt<f32>(all / passOdds));
    return PASSED;
  }
  if (choice >= mirrorOdds + passOdds + diffuseOdds) return ENDED;
  diffuse(diffuseOdds * all, depolarization);
  return DIFFUSED;
}
