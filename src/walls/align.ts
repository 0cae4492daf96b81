// Every distinct plane and thickness costs the solver time, and a wall in pieces has cracks. So lines that are
// nearly parallel, nearly in line or nearly as thick are made exactly so.
import { append, groupBy } from '../core/groups.ts';
import { lengthOf, longestFirst, middleOf, type Span, united } from './geometry.ts';
import type { Point, Wall } from './types.ts';

const QUARTER = Math.PI / 2;
const MOST_TURN = 0.14;
const BINS = 720;

/** An angle less the nearest whole number of right angles. */
const offSquare = (angle: number) => angle - QUARTER * Math.round(angle / QUARTER);
const angleOf = ({ from, to }: Wall) => Math.atan2(to[1] - from[1], to[0] - from[0]);

interface Group {
  seed: number;
  members: Wall[];
}

const meanOf = (walls: Wall[], valueOf: (wall: Wall) => number, power = 1) => {
  let [sum, weight] = [0, 0];
  for (const wall of walls) {
    sum += valueOf(wall) * lengthOf(wall) ** power;
    weight += lengthOf(wall) ** power;
  }
  return sum / weight;
};

/** Groups by direction, counting right angles as none. A line may turn as far as moves its ends by twice `tolerance`. */
function byDirection(walls: Wall[], tolerance: number): Group[] {
  const groups: Group[] = [];
  const bins = new Map<number, number[]>();
  const binOf = (angle: number) => Math.round((angle / QUARTER) * BINS);
  const wrapped = (bin: number) => ((bin % BINS) + BINS) % BINS;
  for (const wall of walls) {
    const angle = angleOf(wall);
    const turn = Math.min(MOST_TURN, (4 * tolerance) / lengthOf(wall));
    // The earliest group has the longest line, and so the surest direction.
    let best = groups.length;
    for (let bin = binOf(angle - turn); bin <= binOf(angle + turn); bin++) {
      const first = bins.get(wrapped(bin))?.find((i) => Math.abs(offSquare(angle - groups[i].seed)) <= turn);
      best = Math.min(best, first ?? best);
    }
    if (best === groups.length) {
      groups.push({ seed: angle, members: [] });
      append(bins, wrapped(binOf(angle)), best);
    }
    groups[best].members.push(wall);
  }
  return groups;
}

/** Groups by a value, each about that of its longest member, and gives each group's mean. */
function byValue(walls: Wall[], valueOf: (wall: Wall) => number, tolerance: number): [number, Wall[]][] {
  const groups = new Map<number, Group>();
  for (const wall of walls) {
    const value = valueOf(wall);
    const bin = Math.round(value / tolerance);
    const [nearest] = [bin - 1, bin, bin + 1]
      .flatMap((key) => groups.get(key) ?? [])
      .filter(({ seed }) => Math.abs(seed - value) <= tolerance)
      .sort((a, b) => Math.abs(a.seed - value) - Math.abs(b.seed - value));
    if (nearest) nearest.members.push(wall);
    else groups.set(bin, { seed: value, members: [wall] });
  }
  return [...groups.values()].map(({ seed, members }) => [
    seed + meanOf(members, (wall) => valueOf(wall) - seed),
    members,
  ]);
}

/** Makes one wall of those on a line that are alike, and that overlap or are no more than `gap` apart. */
function mergeParallel(walls: Wall[], angle: number, tolerance: number, gap: number): Wall[] {
  const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => (Math.abs(part) < 1e-12 ? 0 : part));
  const along = (point: Point) => point[0] * x + point[1] * y;
  const across = (wall: Wall) => middleOf(wall)[1] * x - middleOf(wall)[0] * y;
  return byValue(walls, across, tolerance).flatMap(([offset, inLine]) =>
    [...groupBy(inLine, ({ tag, thickness }) => `${tag} ${thickness}`).values()].flatMap((alike) => {
      const spans = alike.map(({ from, to }) => [along(from), along(to)].sort((a, b) => a - b) as Span);
      const at = (s: number): Point => [s * x - offset * y, s * y + offset * x];
      return united(spans, gap).map(([start, end]) => ({ ...alike[0], from: at(start), to: at(end) }));
    }),
  );
}

/** Moves walls by up to `tolerance` onto shared directions, lines and thicknesses, and merges those that then meet. */
export function align(walls: readonly Wall[], tolerance: number, gap = tolerance): Wall[] {
  const sorted = longestFirst(walls.filter((wall) => lengthOf(wall) > 1e-9)).map((wall) => ({ ...wall }));
  const solids = sorted.filter(({ thickness }) => thickness > 0);
  // A centimetre of concrete is over a decibel, so thicknesses are held closer.
  for (const [thickness, members] of byValue(solids, (wall) => wall.thickness, 0.55 * tolerance)) {
    for (const wall of members) wall.thickness = Math.round(thickness * 1e4) / 1e4;
  }
  return byDirection(sorted, tolerance).flatMap(({ seed, members }) => {
    const angle = offSquare(seed + meanOf(members, (wall) => offSquare(angleOf(wall) - seed), 3));
    const ways = groupBy(members, (wall) => Math.round((angleOf(wall) - angle) / QUARTER) & 1);
    return [...ways].flatMap(([way, parallel]) =>
      mergeParallel(parallel, angle + way * QUARTER, tolerance, gap),
    );
  });
}
