// The walk from the transmitter. The twin of shaders/physical/emit.wgsl.
import { materialOf } from '../geometry';
import { combine } from '../random';
import { scale } from '../vector';
import { catchInCells, isMapping } from './cells';
import { fileGlow, Glow, GLOW_BYTES, GLOWS_PER_RAY } from './glows';
import { job, Sheet, sheetOf, transmitter } from './job';
import {
  arrive,
  DIFFUSED,
  draw,
  ENDED,
  launch,
  look,
  MOST_STEPS,
  ray,
  scatter,
  diffusedCoherency,
} from './ray';

/** Within this many cells of the transmitter glows are thinned, or a cell there would hold thousands. */
const CROWDED_CELLS: f32 = 6;

/** Writes the glow that the ray makes on the surface in hand, among the `made` that it has made before. */
function keepGlow(glows: usize, made: i32, sheet: Sheet): bool {
  const crowding = ray.travelled / (CROWDED_CELLS * job.cellSize);
  const chance = min<f32>(1, crowding * crowding + 1e-3);
  if (chance < 1 && draw() > chance) return false;
  const place = made < GLOWS_PER_RAY ? made : <i32>(draw() * <f32>(made + 1));
  if (place >= GLOWS_PER_RAY) return true;
  const glow = changetype<Glow>(glows + <usize>place * GLOW_BYTES);
  glow.position = ray.position;
  glow.normal = ray.normal;
  glow.coherency = scale(diffusedCoherency(sheet), 1 / chance);
  glow.travelled = ray.travelled;
  glow.order = ray.order;
  return true;
}

/** Follows one ray, and returns the number of glows that it made. */
function walk(glows: usize): i32 {
  let made = 0;
  // A map's cells catch long mirror paths from these rays. A link catches them from the receiver's.
  let isMirrorPath = isMapping();
  for (let step = 0; step < MOST_STEPS; step++) {
    const hit = look();
    if (isMirrorPath && ray.order > job.exactOrder) catchInCells();
    const mayReflect = ray.order < job.maxOrder;
    if (!hit || !(mayReflect || isMirrorPath) || !arrive()) break;
    const sheet = sheetOf(materialOf(ray.slot));
    if (mayReflect && sheet.scattered * ray.reflected > 1e-24) made += <i32>keepGlow(glows, made, sheet);
    // Any other ray counts only through its later glows, which take one more reflection.
    const mirrorShare: f32 = ray.order + <i32>!isMirrorPath < job.maxOrder ? 1 - sheet.scattered : 0;
    const diffuseShare: f32 = ray.order + 1 < job.maxOrder ? sheet.scattered : 0;
    const way = scatter(mirrorShare, diffuseShare, sheet.depolarization);
    if (way == ENDED) break;
    if (way == DIFFUSED) isMirrorPath = false;
  }
  return made;
}

/**
 * Sends out the transmitter's rays, with room for all their glows at `glows`. Lists the glows of the orders that
 * are joined in `early`, and returns their number.
 */
export function emit(glows: usize, early: usize): i32 {
  let earlyCount = 0;
  const key = combine(job.key, 1);
  for (let index = 0; index < job.emitted; index++) {
    launch(transmitter, key, index, job.emitted);
    const made = walk(glows);
    const kept = min(made, GLOWS_PER_RAY);
    for (let i = 0; i < kept; i++, glows += GLOW_BYTES) {
      const glow = changetype<Glow>(glows);
      glow.coherency = scale(glow.coherency, <f32>made / <f32>kept);
      fileGlow(glow);
      if (glow.order < job.joinOrder) store<usize>(early + 4 * earlyCount++, glows);
    }
  }
  return earlyCount;
}
