import {
  Frame,
  lengthOf,
  middleOf,
  overlap,
  type Segment,
  type Span,
  spanLength,
  united,
  without,
} from './geometry.ts';
import { Cover, Grid } from './grid.ts';
import { IN_LINE, reversed } from './join.ts';
import type { Opening, Wall } from './types.ts';

/** The sine of the least angle at which a doorway is taken to meet a wall across it. */
const SQUARE = 0.94;
const [LEAST_GAP_M, MOST_GAP_M] = [0.3, 6];

/** A place where a wall stops and goes on, or stops short of another. */
export interface Gap extends Wall {
  /** Whether the wall goes on in the same line, and ends free on one side at least: an opening even with nothing drawn in it. */
  isBreak: boolean;
  /** Whether the wall before it ends free, and not in another wall. */
  isFree: boolean;
}

/** The gap ahead of a wall's end, from the face of any wall that it ends in. */
function gapAhead(wall: Wall, self: Wall, grid: Grid<Wall>, tolerance: number): Gap | undefined {
  const frame = new Frame(wall);
  const ray = frame.part([frame.length, frame.length + MOST_GAP_M]);
  const ahead = grid.near(ray, wall.thickness / 2 + tolerance).flatMap((other) => {
    if (other === self) return [];
    const theirs = new Frame(other);
    const sine = Math.abs(frame.sine(theirs));
    if (sine < 2 * IN_LINE) {
      const span = frame.shadow(other);
      const offset = Math.abs(theirs.across(frame.at(span[0])));
      const isInLine = offset <= Math.max(wall.thickness, other.thickness) / 2 + tolerance;
      return isInLine ? [{ span, isInLine, isSlanting: false }] : [];
    }
    const at = frame.crossing(theirs);
    if (theirs.distanceTo(frame.at(at)) > wall.thickness / 2 + tolerance) return [];
    const half = other.thickness / (2 * sine);
    return [{ span: [at - half, at + half] as Span, isInLine: false, isSlanting: sine < SQUARE }];
  });
  const reached = ahead
    .filter(({ span }) => span[1] > frame.length - tolerance)
    .sort((a, b) => a.span[0] - b.span[0]);
  let [start, isFree] = [frame.length, true];
  for (const { span, isInLine } of reached) {
    if (span[0] <= start + tolerance) {
      if (isInLine && span[1] > start + tolerance) return undefined;
      [start, isFree] = [Math.max(start, span[1]), false];
      continue;
    }
    if (span[0] - start < LEAST_GAP_M || span[0] - start > MOST_GAP_M) return undefined;
    const goesOn = reached.some((next) => next.isInLine && Math.abs(next.span[0] - span[0]) < LEAST_GAP_M);
    if (!goesOn && reached.some((other) => other.isSlanting && other.span[0] <= span[0])) return undefined;
    return { ...wall, ...frame.part([start, span[0]]), isBreak: isFree && goesOn, isFree };
  }
  return undefined;
}

/** Looks ahead from the end of every wall, and asks `kindOf` whether the gap there is an opening. */
export function findOpenings(
  walls: readonly Wall[],
  tolerance: number,
  kindOf: (gap: Gap) => Opening['kind'] | undefined,
  others: readonly Wall[] = [],
): Opening[] {
  const grid = new Grid<Wall>(walls);
  for (const wall of [...walls, ...others]) grid.add(wall, wall, wall.thickness / 2);
  const gaps = walls
    .flatMap((wall) => [wall, reversed(wall)].flatMap((way) => gapAhead(way, wall, grid, tolerance) ?? []))
    .sort((a, b) => Number(b.isBreak) - Number(a.isBreak) || lengthOf(a) - lengthOf(b));
  const taken = new Cover(gaps);
  return gaps.flatMap((gap) => {
    // A gap is seen from both of its ends, and two openings never cross.
    const isTaken =
      spanLength(taken.spans(new Frame(gap).part([0.2 * lengthOf(gap), 0.8 * lengthOf(gap)]))) > 0;
    const kind = isTaken ? undefined : kindOf(gap);
    if (!kind) return [];
    taken.addWall(gap, tolerance);
    return [{ from: gap.from, to: gap.to, thickness: gap.thickness, tag: gap.tag, kind }];
  });
}

/** The lines that run along a gap, within `margin` of its faces: the share of it that they span, and their length over its. */
export function linesAlong(
  gap: Wall,
  lines: Grid<Segment>,
  margin: number,
): { share: number; count: number } {
  const frame = new Frame(gap);
  const reach = gap.thickness / 2 + margin;
  const spans = lines.near(gap, reach).flatMap((line): Span[] => {
    const [theirs, span] = [new Frame(line), frame.shadow(line)];
    const within: Span = [Math.max(0, span[0]), Math.min(frame.length, span[1])];
    const isAlong = Math.abs(frame.sine(theirs)) < 2 * IN_LINE && within[1] > within[0];
    return isAlong && Math.abs(theirs.across(middleOf(frame.part(within)))) <= reach ? [within] : [];
  });
  return { share: spanLength(united(spans)) / frame.length, count: spanLength(spans) / frame.length };
}

/** Cuts openings where doors and windows are drawn over a wall that was not broken for them. */
export function cutOpenings(
  walls: readonly Wall[],
  marks: readonly (Segment & Pick<Opening, 'kind'>)[],
  margin: number,
): { walls: Wall[]; openings: Opening[] } {
  const grid = Grid.of(marks);
  const openings: Opening[] = [];
  const rest = walls.flatMap((wall) => {
    const frame = new Frame(wall);
    const reach = wall.thickness / 2 + margin;
    const over = grid
      .near(wall, reach)
      .filter((mark) => [mark.from, mark.to].every((end) => Math.abs(frame.across(end)) <= reach))
      .filter((mark) => overlap(frame.shadow(mark), [0, frame.length]) > Math.max(0.4, 0.8 * lengthOf(mark)));
    if (over.length === 0) return [wall];
    const cuts: Span[] = [];
    for (const kind of ['door', 'window'] as const) {
      const spans = united(
        over.flatMap((mark) => (mark.kind === kind ? [frame.shadow(mark)] : [])),
        0.1,
      );
      for (const [start, end] of spans) {
        for (const span of without([Math.max(0, start), Math.min(frame.length, end)], cuts, LEAST_GAP_M)) {
          cuts.push(span);
          openings.push({ ...wall, ...frame.part(span), kind });
        }
      }
    }
    return without([0, frame.length], cuts).map((span) => ({ ...wall, ...frame.part(span) }));
  });
  return { walls: rest, openings };
}
