// Walls in a robot's map. It saw the faces of things at the height of its scanner, and nothing behind them.
import { align } from './align.ts';
import { barsOf } from './bars.ts';
import type { Building } from './building.ts';
import { MOST_THICKNESS_M } from './double-lines.ts';
import { Frame, lengthOf, middleOf, type Segment, sidesOf, without } from './geometry.ts';
import { Cover, Grid } from './grid.ts';
import { Ink } from './ink.ts';
import { assemble, bridges } from './join.ts';
import { findOpenings } from './openings.ts';
import { rectangleAround } from './shapes.ts';
import type { Point, Wall } from './types.ts';

export const [FREE, UNKNOWN, OCCUPIED] = [0, 1, 2];

export interface OccupancyMap {
  width: number;
  height: number;
  /** In rows from the top. */
  cells: Uint8Array;
  /** The metres across a cell. */
  resolution: number;
  toPlan(cell: Point): Point;
}

/** Free space that is narrower on average is a wall seen twice, or a beam that slipped past one. */
const LEAST_ROOM_M = 0.2;
/** A thing that stands free is a wall if it is thin and this long, or if it is longer than any furniture. */
const [LEAST_WALL_M, MOST_FURNITURE_M, LEAST_FURNITURE_M] = [1.8, 4, 0.4];
const FURNITURE_HEIGHT_M = 0.75;
const [MOST_CRACK_M, MOST_DOOR_M] = [0.35, 1.3];

/** Each connected patch of the cells that are free, or of those that are not, with the cells on its rim. */
function* patchesOf({ width, height, cells }: OccupancyMap, isFree: boolean) {
  const seen = new Uint8Array(cells.length);
  const queue = new Uint32Array(cells.length);
  for (let seed = 0; seed < cells.length; seed++) {
    if (seen[seed] || (cells[seed] === FREE) !== isFree) continue;
    const rim: Point[] = [];
    let [count, isBounded] = [1, true];
    [queue[0], seen[seed]] = [seed, 1];
    for (let next = 0; next < count; next++) {
      const x = queue[next] % width;
      const y = (queue[next] - x) / width;
      let isRim = false;
      for (let row = y - 1; row <= y + 1; row++) {
        for (let column = x - 1; column <= x + 1; column++) {
          const i = row * width + column;
          // A wall may run from corner to corner of its cells, so free space may not.
          if (isFree && row !== y && column !== x) continue;
          if (row < 0 || column < 0 || row >= height || column >= width) isBounded = false;
          else if ((cells[i] === FREE) !== isFree) isRim = true;
          else if (!seen[i]) [seen[i], queue[count++]] = [1, i];
        }
      }
      if (isRim) rim.push([x + 0.5, y + 0.5]);
    }
    yield { members: queue.subarray(0, count), rim, isBounded };
  }
}

/** Takes what stands free and is no wall out of the map, and gives the outlines of the larger and the smaller pieces. */
function takeFurniture(map: OccupancyMap): Point[][][] {
  const { cells, resolution } = map;
  for (const { members, rim } of patchesOf(map, true)) {
    if ((2 * members.length * resolution) / rim.length < LEAST_ROOM_M)
      for (const i of members) cells[i] = OCCUPIED;
  }
  const [large, small]: Point[][][] = [[], []];
  const taken: Uint32Array[] = [];
  for (const { members, rim, isBounded } of patchesOf(map, false)) {
    if (!isBounded) continue;
    const corners = rim.flatMap(([x, y]) =>
      [-0.5, 0.5].flatMap((u) => [-0.5, 0.5].map((v) => map.toPlan([x + u, y + v]))),
    );
    const { length, width, corners: outline } = rectangleAround(corners)!;
    const isThin = (2 * members.length * resolution) / rim.length < 0.4;
    if (length > MOST_FURNITURE_M || (isThin && length >= LEAST_WALL_M)) continue;
    taken.push(members.slice());
    (width >= LEAST_FURNITURE_M && !isThin ? large : small).push(outline);
  }
  for (const members of taken) for (const i of members) cells[i] = FREE;
  return [large, small];
}

/** A solid where both faces of a wall were seen, and a sheet where one was. Furniture that stands free is low. */
export function buildingOfMap(
  map: OccupancyMap,
  tags: { wall: number; furniture: number },
): Building & { leftOut: Segment[] } {
  const { width, height, cells, resolution } = map;
  const [furniture, small] = takeFurniture(map);
  const deepest = MOST_THICKNESS_M / resolution;
  const margin = Math.ceil(deepest) + 4;
  const inkWhere = (isDark: (cell: number) => boolean) => {
    const ink = new Ink(width, height);
    for (let i = 0; i < cells.length; i++) ink.values[i] = Number(isDark(cells[i]));
    return ink.padded(margin, Number(isDark(UNKNOWN))).blurred();
  };
  const hits = inkWhere((cell) => cell === OCCUPIED);
  const { bars, faces } = barsOf(
    inkWhere((cell) => cell !== FREE),
    1.4,
    deepest,
  );
  /** Whether the scanner met something there. Elsewhere free space just ends where it did not look. */
  const wasSeen = (line: Segment, across: number[]) => {
    const frame = new Frame(line);
    const shares = [0.1, 0.3, 0.5, 0.7, 0.9];
    return (
      shares.filter((t) => across.some((offset) => hits.at(...frame.at(t * frame.length, offset)) > 0.25))
        .length > 2
    );
  };
  const toPlan = ([x, y]: Point) => map.toPlan([x - margin, y - margin]);
  const wallOf = ({ from, to }: Segment, thickness: number): Wall => ({
    from: toPlan(from),
    to: toPlan(to),
    thickness,
    tag: tags.wall,
  });
  const solids = bars
    .filter((bar) => wasSeen(bar, [0.5 - bar.thickness / 2, bar.thickness / 2 - 0.5]))
    // A face runs through the middle of its cells. One row of them says nothing of the wall's thickness.
    .map((bar) => wallOf(bar, bar.thickness < 2.4 ? 0 : (bar.thickness - 1) * resolution));
  const cover = Cover.of(solids, 1.5 * resolution);
  const sheets = faces
    .filter((face) => wasSeen(face, [0.5, 1.5]))
    .map((face) => wallOf(face, 0))
    .flatMap((face) =>
      without([0, lengthOf(face)], cover.spans(face), 2 * resolution).map((span) => ({
        ...face,
        ...new Frame(face).part(span),
      })),
    );
  const aligned = align([...solids, ...sheets], 1.2 * resolution, 5 * resolution);
  const joined = assemble(aligned, resolution, 5 * resolution);
  const walls = [...joined, ...bridges(joined, MOST_CRACK_M)];
  const grid = Grid.of(walls);
  /** Whether no wall stands close before a gap or behind it, as one does at a recess. */
  const isPassable = (gap: Wall) =>
    grid.near(middleOf(gap), 0.3).every((wall) => new Frame(wall).distanceTo(middleOf(gap)) > 0.29);
  return {
    walls,
    openings: findOpenings(walls, resolution, (gap) =>
      gap.isBreak && lengthOf(gap) > 0.6 && lengthOf(gap) <= MOST_DOOR_M && isPassable(gap)
        ? 'door'
        : undefined,
    ),
    leftOut: small.flatMap(sidesOf),
    lowBlocks: furniture.map((outline) => ({
      outline,
      depth: 0,
      tag: tags.furniture,
      top: FURNITURE_HEIGHT_M,
    })),
  };
}
