import { InputError } from '../core/errors.ts';
import { stepsAlong } from '../math/polyline.ts';
import { Random } from '../math/random.ts';
import { distance, type Vec3 } from '../math/vector.ts';
import { checkLimit, grouped } from '../scene/limits.ts';
import type { Surfaces } from '../scene/types.ts';
import { SWEEP_LIMITS } from './plan.ts';

/** Positions that are made when asked for, in any order, so that a million take no more memory than ten. */
export interface Positions {
  count: number;
  at(index: number): Vec3;
}

/** The room that points are placed in. */
export interface Room extends Pick<Surfaces, 'min' | 'max'> {
  isFree(point: Vec3): boolean;
}

interface Region {
  min?: number[];
  max?: number[];
  height?: number;
}

const MOST_DRAWS = 10_000;
const CELLS_IN_BLOCK = 1024;
/** Keeps a length that is a whole number of steps, but for rounding, from losing its last one. */
const SLACK = 1e-9;

function boundsOf({ min = [], max = [], height }: Region, room: Room, place: () => string): [Vec3, Vec3] {
  const [low, high] = [min, max].map((corner, side) =>
    (side ? room.max : room.min).map((own, axis) => (axis === 2 ? height : undefined) ?? corner[axis] ?? own),
  ) as [Vec3, Vec3];
  const axis = low.findIndex((value, i) => value > high[i]);
  if (axis >= 0) {
    throw new InputError(
      place(),
      `the least ${'xyz'[axis]}, ${low[axis]}, is above the greatest, ${high[axis]}.`,
    );
  }
  if (distance(low, high) === 0) {
    throw new InputError(place(), 'has no room to place points in. Give "min" and "max" that are apart.');
  }
  return [low, high];
}

const noFreeSpace = (tried: string, [low, high]: [Vec3, Vec3], place: string) =>
  new InputError(
    place,
    `none of ${tried} from [${low.join(', ')}] to [${high.join(', ')}] is in free space: ` +
      'each is outside the room or inside furniture. Check "height", "min" and "max".',
  );

/** Points spread evenly over the free space of a region. Each depends on `keys` and its own index alone. */
export function randomPositions(
  source: Region & { random: number },
  room: Room,
  keys: number[],
  place: () => string,
): Positions {
  const [low, high] = boundsOf(source, room, place);
  const at = (index: number) => {
    const random = new Random(...keys, index);
    for (let draw = 0; draw < MOST_DRAWS; draw++) {
      const point = low.map((least, axis) => least + random.uniform() * (high[axis] - least)) as Vec3;
      if (room.isFree(point)) return point;
    }
    throw noFreeSpace(`${grouped(MOST_DRAWS)} random points`, [low, high], place());
  };
  // A region with next to no free space should fail now, and not hours into the run.
  for (let index = 0; index < Math.min(source.random, 100); index++) at(index);
  return { count: source.random, at };
}

/** The last index of an ascending list whose value is at most `value`. */
function lastAtMost(values: number[], value: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The centres of square cells, row by row with x first, less those that are not in free space. */
export function gridPositions(source: Region & { grid: number }, room: Room, place: () => string): Positions {
  const [low, high] = boundsOf(source, room, place);
  const steps = [0, 1].map((axis) => Math.min(source.grid, high[axis] - low[axis]));
  const [columns, rows] = steps.map((step, axis) =>
    step ? Math.floor((high[axis] - low[axis]) / step + SLACK) : 1,
  );
  const cells = columns * rows;
  if (cells > SWEEP_LIMITS.gridCells) checkLimit(cells, SWEEP_LIMITS.gridCells, 'cells', place());

  const freeIn = (block: number) => {
    const points: Vec3[] = [];
    for (let cell = block * CELLS_IN_BLOCK; cell < Math.min(cells, (block + 1) * CELLS_IN_BLOCK); cell++) {
      const [column, row] = [cell % columns, Math.floor(cell / columns)];
      points.push([low[0] + (column + 0.5) * steps[0], low[1] + (row + 0.5) * steps[1], low[2]]);
    }
    return points.filter((point) => room.isFree(point));
  };
  // Only each block's first index is kept. The block in use is made again.
  const firsts: number[] = [];
  let count = 0;
  for (let block = 0; block * CELLS_IN_BLOCK < cells; block++) {
    firsts.push(count);
    count += freeIn(block).length;
  }
  if (count === 0) throw noFreeSpace(`the ${grouped(cells)} cells`, [low, high], place());
  let held = { block: -1, points: [] as Vec3[] };
  const at = (index: number) => {
    const block = lastAtMost(firsts, index);
    if (held.block !== block) held = { block, points: freeIn(block) };
    return held.points[index - firsts[block]];
  };
  return { count, at };
}

export const listedPositions = (points: Vec3[]): Positions => ({
  count: points.length,
  at: (i) => points[i],
});

/** A point every `step` metres along a line through `corners`, from the first; with no step, the corners. */
export function trackPositions(corners: Vec3[], step?: number): Positions {
  if (step === undefined) return listedPositions(corners);
  const { count, at } = stepsAlong(corners, step);
  return { count, at: (i) => at(i).position };
}
