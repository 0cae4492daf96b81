// Joins a diffuse bounce straight to the receiver, through any walls (eq. 6). The twin of
// shaders/physical/join.wgsl.
import { normalOf, skin } from '../geometry';
import { toUniform } from '../random';
import { crossing, findCrossings, MOST_CROSSINGS } from '../trace';
import { dot, scale, sub } from '../vector';
import { deposit } from './bins';
import { sensitivity } from './field';
import { Glow } from './glows';
import { job, receiver } from './job';
import { aim, applyCoefficients, meet, ray, uprightCoherency } from './ray';

/** Within this many cells of the receiver a join's 1/d² would be wild, so the receiver's rays take over. */
const NEAR_CELLS: f32 = 4;
const DISTANCES = memory.data(4 * MOST_CROSSINGS, 16);

/** Whether a glow's path to the receiver with no further reflection is the join's to count. */
export function isJoined(glow: Glow): bool {
  const offset = sub(glow.position, receiver.position);
  const near = NEAR_CELLS * job.cellSize;
  return glow.order < job.joinOrder && dot(offset, offset) > near * near;
}

function join(glow: Glow, weight: f32): void {
  const offset = sub(glow.position, receiver.position);
  const distance = sqrt<f32>(dot(offset, offset));
  const direction = scale(offset, 1 / distance);
  const cosine = -dot(direction, glow.normal);
  if (cosine <= 0) return;
  const count = findCrossings(receiver.position, glow.position, skin / 2);
  if (count == MOST_CROSSINGS) return;
  aim(receiver, direction);
  for (let i = 0; i < count; i++) {
    const normal = normalOf(crossing(i));
    const height = load<f32>(crossing(i), 48) - dot(normal, receiver.position);
    store<f32>((<usize>i) << 2, height / dot(normal, direction), DISTANCES);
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
    if (ray.passed < 1e-20) return;
    applyCoefficients(v128.load(ray.coefficients, 16));
  }
  const spreading = (weight * cosine) / (4 * Mathf.PI * Mathf.PI * distance * distance);
  deposit(glow.travelled + distance, spreading * dot(glow.coherency, sensitivity(uprightCoherency())));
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
    if (isJoined(glow)) join(glow, <f32>stride);
  }
}
