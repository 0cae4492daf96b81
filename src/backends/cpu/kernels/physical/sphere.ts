// Long mirror paths that no search has solved, measured by the length of ray inside a sphere about the receiver
// (eq. 8). The twin of shaders/physical/sphere.wgsl.
import { skin } from '../geometry';
import { closestHit, findCrossings, hitDistance } from '../trace';
import { add, dot, scale, sub, xOf, yOf } from '../vector';
import { gain, POLARIZATION_BOTH, POLARIZATION_H } from './antenna';
import { deposit } from './bins';
import { across, coherency, rebase } from './field';
import { job, receiver } from './job';
import { placeOf } from './known';
import { onSphere, ray } from './ray';

let known: usize = 0;

export function setKnown(address: usize): void {
  known = address;
}

export function isKnown(chain: u32): bool {
  return load<u32>(placeOf(known, job.knownMask, chain)) != 0;
}

/** The volume of the part of a sphere about the receiver that the receiver sees. */
export function visibleVolume(radius: f32, rays: i32): f32 {
  let sum: f32 = 0;
  for (let i = 0; i < rays; i++) {
    const direction = onSphere(1 - (2 * <f32>i + 1) / <f32>rays, <f32>i * 0.618034);
    closestHit(receiver.position, direction, radius, skin / 2);
    sum += hitDistance * hitDistance * hitDistance;
  }
  // The floor is for a receiver in a crack, where a few rays say little.
  return ((4 * Mathf.PI) / 3) * max(sum / <f32>rays, <f32>1e-3 * radius * radius * radius);
}

/** Adds what the ray's next `span` metres bring to the receiver. */
export function catchMirror(span: f32, volume: f32): void {
  const toReceiver = sub(receiver.position, ray.position);
  const along = dot(toReceiver, ray.direction);
  const aside = sub(toReceiver, scale(ray.direction, along));
  const missed = dot(aside, aside);
  if (missed >= job.sphereRadius * job.sphereRadius) return;
  const half = sqrt<f32>(job.sphereRadius * job.sphereRadius - missed);
  const enter = max<f32>(0, along - half);
  const leave = min(span, along + half);
  if (leave <= enter || isKnown(ray.chain)) return;
  const middle = add(ray.position, scale(ray.direction, (enter + leave) / 2));
  if (findCrossings(middle, receiver.position, skin / 2) > 0) return;

  const parts = coherency(rebase(ray.field, ray.basis, ray.direction, across(receiver.zAxis, ray.direction)));
  const horizontal = receiver.polarization == POLARIZATION_H || receiver.polarization == POLARIZATION_BOTH;
  const power: f32 =
    (horizontal ? xOf(parts) : 0) + (receiver.polarization == POLARIZATION_H ? 0 : yOf(parts));
  const weight: f32 = (gain(receiver, f32x4.neg(ray.direction)) * (leave - enter)) / (4 * Mathf.PI * volume);
  // The distance from the transmitter's image to the receiver itself, so the delay is not blurred.
  const unfolded = ray.travelled + along;
  deposit(sqrt<f32>(unfolded * unfolded + missed), power * weight);
}
