// Joins a diffuse bounce straight to an antenna, through any walls (eq. 6). The twin of
// shaders/physical/join.wgsl.
import { materialOf, normalOf, skin } from '../geometry';
import { toUniform } from '../random';
import { crossing, findCrossings, MOST_CROSSINGS } from '../trace';
import { dot, length, scale, sub } from '../vector';
import { Antenna } from './antenna';
import { deposit } from './bins';
import { sensitivity } from './field';
import { Glow } from './glows';
import { job, receiver, sheetOf, transmitter } from './job';
import { aim, applyCoefficients, diffusedCoherency, meet, ray, RAY_BYTES, uprightCoherency } from './ray';

/** Within this many cells of the receiver a join's 1/d² would be wild, so the receiver's rays take over. */
const NEAR_CELLS: f32 = 4;
const DISTANCES = memory.data(4 * MOST_CROSSINGS, 16);
const SAVED_RAY = memory.data(RAY_BYTES, 16);

/** A path of one diffuse bounce is joined to the farther antenna, which keeps its 1/d² small. */
function isNearerTransmitter(point: v128): bool {
  const toTransmitter = sub(point, transmitter.position);
  const toReceiver = sub(point, receiver.position);
  return dot(toTransmitter, toTransmitter) < dot(toReceiver, toReceiver);
}

/** Whether a glow's path to the receiver with no further reflection is a join's to count. */
export function isJoined(glow: Glow): bool {
  if (glow.order >= job.joinOrder) return false;
  return glow.order == 0 || length(sub(glow.position, receiver.position)) > NEAR_CELLS * job.cellSize;
}

/**
 * Sends the ray from an antenna through the walls to a point of a surface. Returns cos/(4π²d²) there, or 0 if the
 * antenna is behind the surface or nothing passes.
 */
function reach(antenna: Antenna, point: v128, normal: v128): f32 {
  const distance = length(sub(point, antenna.position));
  const direction = scale(sub(point, antenna.position), 1 / distance);
  const cosine = -dot(direction, normal);
  if (!(cosine > 0)) return 0;
  const count = findCrossings(antenna.position, point, skin / 2);
  if (count == MOST_CROSSINGS) return 0;
  aim(antenna, direction);
  ray.travelled = distance;
  for (let i = 0; i < count; i++) {
    const across = normalOf(crossing(i));
    const height = load<f32>(crossing(i), 48) - dot(across, antenna.position);
    store<f32>((<usize>i) << 2, height / dot(across, direction), DISTANCES);
  }
  // Walls at different slants do not commute, so take them nearest first.
  for (let left = count; left > 0; left--) {
    let nearest = 0;
    for (let i = 1; i < count; i++) {
      if (load<f32>((<usize>i) << 2, DISTANCES) < load<f32>((<usize>nearest) << 2, DISTANCES)) nearest = i;
    }
    store<f32>((<usize>nearest) << 2, Infinity, DISTANCES);
    ray.slot = crossing(nearest);
    meet();
    if (ray.passed < 1e-20) return 0;
    applyCoefficients(v128.load(ray.coefficients, 16));
  }
  return cosine / (4 * Mathf.PI * Mathf.PI * distance * distance);
}

function joinToReceiver(glow: Glow, weight: f32): void {
  if (!isJoined(glow) || (glow.order == 0 && !isNearerTransmitter(glow.position))) return;
  const spreading = weight * reach(receiver, glow.position, glow.normal);
  if (spreading == 0) return;
  deposit(glow.travelled + ray.travelled, spreading * dot(glow.coherency, sensitivity(uprightCoherency())));
}

/** For a receiver's ray at a surface that it has reached with no reflection. The ray is left as it was. */
export function joinToTransmitter(): void {
  if (isNearerTransmitter(ray.position)) return;
  const weights = scale(sensitivity(uprightCoherency()), <f32>job.emitted / <f32>job.gathered);
  const travelled = ray.travelled;
  const slot = ray.slot;
  memory.copy(SAVED_RAY, changetype<usize>(ray), RAY_BYTES);
  const spreading = reach(transmitter, ray.position, ray.normal);
  if (spreading > 0) {
    ray.slot = slot;
    meet();
    deposit(
      travelled + ray.travelled,
      spreading * dot(diffusedCoherency(sheetOf(materialOf(slot))), weights),
    );
  }
  memory.copy(changetype<usize>(ray), SAVED_RAY, RAY_BYTES);
}

/**
 * Joins the receiver to the listed glows, or, if there are more than `most`, to that many at even steps through
 * the list, from a start that `key` picks.
 */
export function joinGlows(list: usize, count: i32, most: i32, key: u32): void {
  const taken = min(count, most);
  const stride = <f64>count / <f64>taken;
  const start = <f64>toUniform(key);
  for (let i = 0; i < taken; i++) {
    const glow = changetype<Glow>(load<usize>(list + 4 * <i32>((start + i) * stride)));
    joinToReceiver(glow, <f32>stride);
  }
}
