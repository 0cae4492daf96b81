// Whole passes of rays, for a link or a map.
import { normalOf, skin } from '../geometry';
import { combine, hash } from '../random';
import { add, dot, scale } from '../vector';
import { Antenna } from './antenna';
import { useBins } from './bins';
import { enterCell, grid, useCells } from './cells';
import { emit } from './emit';
import { gather } from './gather';
import { clearGlows, GLOW_BYTES, GLOWS_PER_RAY } from './glows';
import { job, receiver, transmitter } from './job';
import { joinGlows } from './join';
import { launch, look, ray } from './ray';
import { visibleVolume } from './sphere';

const PROBE_RAYS = 48;
const PROBE_HOPS = 4;
const VOLUME_RAYS = 200;

let early: usize = 0;
let earlyCount = 0;

/** `glows` has room for every ray's glows, and after them for a list of their addresses. */
function emitAll(glows: usize, heads: usize): void {
  clearGlows(heads);
  early = glows + <usize>job.emitted * GLOWS_PER_RAY * GLOW_BYTES;
  earlyCount = emit(glows, early);
}

/** Adds one pass's estimate of a link's tail to `bins`, in units of λ² over the number of rays emitted. */
export function traceLink(glows: usize, heads: usize, bins: usize): void {
  useCells(0, 0);
  useBins(bins);
  emitAll(glows, heads);
  joinGlows(early, earlyCount, earlyCount, 0);
  gather(combine(job.key, 2), true);
}

/** The first half of `traceLink`, for every cell of the grid. `volumes` has a zeroed float for each. */
export function emitToCells(glows: usize, heads: usize, bins: usize, volumes: usize): void {
  useCells(bins, volumes);
  emitAll(glows, heads);
}

/** The second half. `firstIndex` numbers the grid's first cell within the whole map. */
export function gatherInCells(firstIndex: u32): void {
  for (let row = 0, index = firstIndex; row < <i32>grid.rows; row++) {
    for (let column = 0; column < <i32>grid.columns; column++, index++) {
      enterCell(column, row);
      const key = combine(combine(job.key, 2), index);
      joinGlows(early, earlyCount, job.gathered, hash(key));
      gather(key, false);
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
      total += ray.span + skin;
      ray.position = add(ray.position, scale(ray.direction, ray.span));
      ray.direction = add(ray.direction, scale(normal, -2 * dot(normal, ray.direction)));
    }
  }
  return hops > 0 ? total / <f32>hops : 0;
}

/** The scale of the space that the two antennas are in. */
export function meanFreePath(): f32 {
  return (freePath(transmitter) + freePath(receiver)) / 2;
}

export function transmitterVolume(radius: f32): f32 {
  return visibleVolume(transmitter, radius, VOLUME_RAYS);
}
