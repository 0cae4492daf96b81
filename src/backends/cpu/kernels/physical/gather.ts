// The walk from the receiver. It takes mirrors and walls only, and at each surface collects the glows in the
// same cell (eq. 7), so every path with a diffuse bounce is counted once, at its last. The twin of
// shaders/physical/gather.wgsl.
import { materialOf, skin } from '../geometry';
import { findCrossings } from '../trace';
import { add, dot, length, scale, sub } from '../vector';
import { deposit } from './bins';
import { sensitivity } from './field';
import { cellOf, firstGlow, Glow, perCellArea } from './glows';
import { job, receiver, sheetOf, transmitter } from './job';
import { isJoined, joinToTransmitter } from './join';
import { arrive, ENDED, launch, look, MOST_STEPS, ray, scatter, uprightCoherency } from './ray';
import { catchMirror } from './sphere';

/** Whether no wall stands between a glow and the ray's point, as one does where a floor runs on under it. */
function isBeside(glow: Glow): bool {
  // Two cells far apart can have the same key.
  const apart = length(sub(glow.position, ray.position));
  if (apart > 5 * job.cellSize) return false;
  // On a curved surface, both ends are lifted clear of the bulge between them.
  const lift: f32 = 0.5 * apart * length(sub(glow.normal, ray.normal));
  const from = add(ray.position, scale(ray.normal, lift));
  return findCrossings(from, add(glow.position, scale(glow.normal, lift)), skin / 2) == 0;
}

function collect(): void {
  const cell = cellOf(ray.position, ray.normal);
  let next = firstGlow(cell);
  if (!next) return;
  const weights = scale(sensitivity(uprightCoherency()), perCellArea / (Mathf.PI * <f32>job.gathered));
  do {
    const glow = changetype<Glow>(next);
    next = glow.next;
    if (glow.cell != cell || glow.order + ray.order >= job.maxOrder) continue;
    if ((ray.order == 0 && isJoined(glow)) || !isBeside(glow)) continue;
    const detour = dot(sub(glow.position, ray.position), ray.direction);
    deposit(glow.travelled + ray.travelled + detour, max<f32>(0, dot(glow.coherency, weights)));
  } while (next);
}

/** Sends out the receiver's rays. Those of a link also catch the long mirror paths, at the transmitter. */
export function gather(key: u32, isLink: bool): void {
  const deepest = job.maxOrder - <i32>!isLink;
  const volume = (job.sphereVolume * <f32>job.gathered) / <f32>job.emitted;
  for (let index = 0; index < job.gathered; index++) {
    launch(receiver, key, index, job.gathered);
    for (let step = 0; step < MOST_STEPS; step++) {
      const hit = look();
      if (isLink && ray.order > job.exactOrder) catchMirror(transmitter, volume);
      if (!hit || !arrive()) break;
      const scattered = sheetOf(materialOf(ray.slot)).scattered;
      if (scattered > 0) collect();
      if (scattered > 0 && ray.order == 0) joinToTransmitter();
      if (scatter(ray.order < deepest ? 1 - scattered : 0, 0, 0) == ENDED) break;
    }
  }
}
