// Long mirror paths that no search has solved, measured by the length of ray inside a sphere about the antenna
// (eq. 8). The twin of shaders/physical/sphere.wgsl.
import { skin } from '../geometry';
import { closestHit, findCrossings, hitDistance } from '../trace';
import { add, dot, scale, sub, xOf, yOf } from '../vector';
import { Antenna, gain, POLARIZATION_BOTH, POLARIZATION_H } from './antenna';
import { deposit } from './bins';
import { job } from './job';
import { chainKey, placeOf } from './known';
import { coherencyAbout, onSphere, ray } from './ray';

let known: usize = 0;

export function setKnown(address: usize): void {
  known = address;
}

function isKnown(key: u32): bool {
  return load<u32>(placeOf(known, job.knownMask, key)) != 0;
}

/** The volume of the part of a sphere about an antenna that the antenna sees. */
export function visibleVolume(antenna: Antenna, radius: f32, rays: i32): f32 {
  let sum: f32 = 0;
  for (let i = 0; i < rays; i++) {
    const direction = onSphere(1 - (2 * <f32>i + 1) / <f32>rays, <f32>i * 0.618034);
    closestHit(antenna.position, direction, radius, skin / 2);
    sum += hitDistance * hitDistance * hitDistance;
  }
  // The floor is for an antenna in a crack, where a few rays say little.
  return ((4 * Mathf.PI) / 3) * max(sum / <f32>rays, <f32>1e-3 * radius * radius * radius);
}

/** Adds what the ray's next hop brings to the antenna. */
export function catchMirror(antenna: Antenna, volume: f32): void {
  const toAntenna = sub(antenna.position, ray.position);
  const along = dot(toAntenna, ray.direction);
  const aside = sub(toAntenna, scale(ray.direction, along));
  const missed = dot(aside, aside);
  if (missed >= job.sphereRadius * job.sphereRadius) return;
  const half = sqrt<f32>(job.sphereRadius * job.sphereRadius - missed);
  const enter = max<f32>(0, along - half);
  const leave = min(ray.span, along + half);
  if (leave <= enter || isKnown(chainKey(ray.hashes))) return;
  const middle = add(ray.position, scale(ray.direction, (enter + leave) / 2));
  if (findCrossings(middle, antenna.position, skin / 2) > 0) return;

  const parts = coherencyAbout(antenna.zAxis);
  const horizontal = antenna.polarization == POLARIZATION_H || antenna.polarization == POLARIZATION_BOTH;
  const power: f32 =
    (horizontal ? xOf(parts) : 0) + (antenna.polarization == POLARIZATION_H ? 0 : yOf(parts));
  const weight: f32 = (gain(antenna, f32x4.neg(ray.direction)) * (leave - enter)) / (4 * Mathf.PI * volume);
  // The distance from the ray's image source to the antenna itself, so the delay is not blurred.
  const unfolded = ray.travelled + along;
  deposit(sqrt<f32>(unfolded * unfolded + missed), power * weight);
}
