// A map's grid of receivers, which all share one walk from the transmitter.
import { vec3, xOf, yOf, zOf } from '../vector';
import { useBins } from './bins';
import { job, receiver } from './job';
import { ray } from './ray';
import { catchMirror, visibleVolume } from './sphere';

@unmanaged
export class Grid {
  /** The first cell's antenna. */
  x: f64;
  y: f64;
  z: f64;
  step: f64;
  columns: f64;
  rows: f64;
}

export const grid = changetype<Grid>(memory.data(48, 16));
const VOLUME_RAYS = 24;

let cellBins: usize = 0;
let volumes: usize = 0;

export function setGrid(address: usize): void {
  memory.copy(changetype<usize>(grid), address, 48);
}

/** Gives each cell its bins, and a zeroed float for its sphere's volume. No bins means a single link. */
export function useCells(bins: usize, volumesAt: usize): void {
  cellBins = bins;
  volumes = volumesAt;
}

export function isMapping(): bool {
  return cellBins != 0;
}

/** Moves the receiver to a cell. */
export function enterCell(column: i32, row: i32): void {
  receiver.position = vec3(<f32>(grid.x + column * grid.step), <f32>(grid.y + row * grid.step), <f32>grid.z);
  useBins(cellBins + 8 * <usize>(row * <i32>grid.columns + column) * <usize>(job.binCount + 1));
}

/** The first of `count` cells at or past an offset from the first of them. */
export function firstCell(offset: f64, count: f64): i32 {
  return <i32>min(max(0, ceil(offset / grid.step)), count);
}

/** `catchMirror` for every cell near the ray's next hop. */
export function catchInCells(): void {
  const radius = <f64>job.sphereRadius;
  const x = xOf(ray.position) - grid.x;
  const y = yOf(ray.position) - grid.y;
  const z = zOf(ray.position) - grid.z;
  const dx = <f64>xOf(ray.direction);
  const dy = <f64>yOf(ray.direction) + 1e-12;
  const dz = <f64>zOf(ray.direction) + 1e-12;
  const start = max(0, -z / dz - radius / abs(dz));
  const end = min(<f64>ray.span, -z / dz + radius / abs(dz));
  if (end <= start) return;
  const lastRow = firstCell(y + max(start * dy, end * dy) + radius, grid.rows);
  for (let row = firstCell(y + min(start * dy, end * dy) - radius, grid.rows); row < lastRow; row++) {
    const level = (row * grid.step - y) / dy;
    const enter = dx * max(start, level - radius / abs(dy));
    const leave = dx * min(end, level + radius / abs(dy));
    const lastColumn = firstCell(x + max(enter, leave) + radius, grid.columns);
    for (
      let column = firstCell(x + min(enter, leave) - radius, grid.columns);
      column < lastColumn;
      column++
    ) {
      enterCell(column, row);
      const volume = volumes + ((<usize>(row * <i32>grid.columns + column)) << 2);
      if (load<f32>(volume) == 0) store<f32>(volume, visibleVolume(receiver, job.sphereRadius, VOLUME_RAYS));
      catchMirror(receiver, load<f32>(volume));
    }
  }
}
