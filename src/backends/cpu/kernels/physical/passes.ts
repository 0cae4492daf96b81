// Whole passes of rays, for a link or a map.
import { normalOf, skin } from '../geometry';
import { combine } from '../random';
import { hitDistance } from '../trace';
import { add, dot, scale } from '../vector';
import { Antenna } from './antenna';
import { useBins } from './bins';
import { enterCell, grid, useCells } from './cells';
import { emit } from './emit';
import { gather } from './gather';
import { clearGlows } from './glows';
import { job, receiver, transmitter } from './job';
import { launch, look, ray } from './ray';

const PROBE_RAYS = 48;
const PROBE_HOPS = 4;

/** Adds one pass's estimate of a link's tail to `bins`, in units of λ² over the number of rays emitted. */
export function traceLink(glows: usize, heads: usize, bins: usize): void {
  useCells(0, 0);
  useBins(bins);
  clearGlows(heads);
  emit(glows);
  gather(combine(job.key, 2));
}

/** The first half of `traceLink`, for every cell of the grid. `volumes` has a zeroed float for each. */
export function emitToCells(glows: usize, heads: usize, bins: usize, volumes: usize): void {
  useCells(bins, volumes);
  clearGlows(heads);
  emit(glows);
}

/** The second half. `firstIndex` numbers the grid's first cell within the whole map. */
export function gatherInCells(firstIndex: u32): void {
  for (let row = 0, index = firstIndex; row < <i32>grid.rows; row++) {
    for (let column = 0; column < <i32>grid.columns; column++, index++) {
      enterCell(column, row);
      gather(combine(combine(job.key, 2), index));
    }
  }
}

/** How far it is between surfaces about an antenna, on average, in metres; 0 if none is met. */
function freePath(antenna: Antenna): f32 {
  let total: f32 = 0;
  let hops = 0;
  for (let index = 0; index < PROBE_RAYS; index++) {
    launch(antenna, 0, index, PROBE_RAYS);
    for (let hop = 0; hop < PROBE_HOPS && look(); hop++, hops++) {
      const normal = normalOf(ray.slot);
      total += hitDistance + skin;
      ray.position = add(ray.position, scale(ray.direction, hitDistance));
      ray.direction = add(ray.direction, scale(normal, -2 * dot(normal, ray.direction)));
    }
  }
  return hops > 0 ? total / <f32>hops : 0;
}

/** The scale of the space that the two antennas are in. */
export function meanFreePath(): f32 {
  return (freePath(transmitter) + freePath(receiver)) / 2;
}
