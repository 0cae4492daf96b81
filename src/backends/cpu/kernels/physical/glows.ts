// The diffuse bounces of the transmitter's rays, filed by where they are so that the receiver's rays can find
// them. The twin of shaders/physical/glows.wgsl.
import { combine, toUniform } from '../random';
import { add, dot, scale, sub, xOf, yOf, zOf } from '../vector';
import { job } from './job';

/** Power that a surface sends out diffusely. */
@unmanaged
export class Glow {
  position: v128;
  normal: v128;
  coherency: v128;
  travelled: f32;
  /** The reflections before this one. */
  order: i32;
  cell: u32;
  /** The next glow in its bucket, or 0. */
  next: usize;
}

export const GLOW_BYTES: usize = 64;
/** A ray keeps at most this many glows, chosen evenly from those it makes. */
export const GLOWS_PER_RAY = 16;
/** Cells are this many times as deep as they are wide. */
const CELL_DEPTH: f32 = 4;

let heads: usize = 0;
let shift = f32x4(0, 0, 0, 0);
/** What `cellOf` found: one over the area of the surface in that cell. */
export let perCellArea: f32 = 0;

/** Empties the buckets, and moves the grid at random so that its lines favour no place. */
export function clearGlows(headsAt: usize): void {
  heads = headsAt;
  memory.fill(heads, 0, (<usize>job.cellMask + 1) << 2);
  shift = f32x4(
    toUniform(combine(job.key, 11)),
    toUniform(combine(job.key, 12)),
    toUniform(combine(job.key, 13)),
    0,
  );
}

/** The key of a square on one side of a surface. The squares are seen along the axis nearest to the normal. */
export function cellOf(position: v128, normal: v128): u32 {
  const size = f32x4.abs(normal);
  let place = scale(position, 1 / job.cellSize);
  let facing = normal;
  let axis: u32 = 0;
  if (yOf(size) > xOf(size) && yOf(size) >= zOf(size)) {
    place = v128.shuffle<f32>(place, place, 1, 2, 0, 3);
    facing = v128.shuffle<f32>(normal, normal, 1, 2, 0, 3);
    axis = 2;
  } else if (zOf(size) > xOf(size)) {
    place = v128.shuffle<f32>(place, place, 2, 0, 1, 3);
    facing = v128.shuffle<f32>(normal, normal, 2, 0, 1, 3);
    axis = 4;
  }
  place = add(place, shift);
  const corner = f32x4.floor(place);
  const toCentre = f32x4.replace_lane(sub(add(corner, f32x4(0, 0.5, 0.5, 0)), place), 0, 0);
  // The plane's depth at the square's centre, which all its points in the square agree on.
  const depth = floor<f32>((xOf(place) - dot(toCentre, facing) / xOf(facing)) / CELL_DEPTH);
  perCellArea = abs(xOf(facing)) / (job.cellSize * job.cellSize);
  const layer = 8 * <u32>(<i32>depth) + axis + <u32>(xOf(facing) < 0);
  return combine(<u32>(<i32>yOf(corner)) * 0x10001 + layer * 0x9e3779b1, <u32>(<i32>zOf(corner)));
}

function bucketOf(cell: u32): usize {
  return heads + ((<usize>(cell & job.cellMask)) << 2);
}

export function fileGlow(glow: Glow): void {
  glow.cell = cellOf(glow.position, glow.normal);
  glow.next = load<usize>(bucketOf(glow.cell));
  store<usize>(bucketOf(glow.cell), changetype<usize>(glow));
}

export function firstGlow(cell: u32): usize {
  return load<usize>(bucketOf(cell));
}
