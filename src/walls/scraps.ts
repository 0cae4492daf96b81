import { usualWidths } from './double-lines.ts';
import { Frame, lengthOf } from './geometry.ts';
import { Grid } from './grid.ts';
import type { Point, Wall } from './types.ts';

/** A piece this long and this slender is believed by itself. */
const [SURE_M, SURE_ASPECT] = [0.9, 1.5];
/** So is this much solid ink, which no letter has. */
const SURE_M2 = 0.1;
/** A wall of a rare thickness is believed if it is this long. If it is this thick, it must join two usual ones. */
const [RARE_M, RARE_THICKNESS_M] = [3, 0.26];
/** The widest opening that a pier is looked for across. */
const REACH_M = 3;

/**
 * Drops the short pieces that letters, symbols and hatching leave. A true one is a nib on a longer wall, a pier in
 * line with one, or part of a bend with a wall at each end.
 */
export function withoutScraps(pieces: readonly Wall[], grain: number, isFilled: boolean): Wall[] {
  const isSure = (piece: Wall) =>
    lengthOf(piece) >= Math.max(SURE_M, SURE_ASPECT * piece.thickness) ||
    (isFilled && lengthOf(piece) * piece.thickness > SURE_M2);
  const [sure, all] = [new Grid<Wall>(pieces), new Grid<Wall>(pieces)];
  for (const piece of pieces) {
    if (isSure(piece)) sure.add(piece, piece, piece.thickness);
    if (lengthOf(piece) > SURE_M / 3) all.add(piece, piece, piece.thickness);
  }
  return pieces.filter((piece) => {
    if (isSure(piece)) return true;
    const frame = new Frame(piece);
    const ends = [piece.from, piece.to];
    const isSupported = sure.near(piece, REACH_M).some((wall) => {
      const theirs = new Frame(wall);
      const sine = Math.abs(frame.sine(theirs));
      const distance = Math.min(...ends.map((end) => theirs.distanceTo(end)));
      const isInLine =
        sine < 0.02 && Math.abs(theirs.across(piece.from)) < Math.max(wall.thickness / 2, grain);
      if (isInLine && distance < REACH_M && piece.thickness > 0.7 * wall.thickness) return true;
      const isSquare = sine < 0.02 || sine > 0.9998;
      return isSquare && distance < (wall.thickness + piece.thickness) / 2 + 3 * grain;
    });
    if (isSupported || frame.length < Math.max(SURE_M / 3, 10 * grain, 1.5 * piece.thickness))
      return isSupported;
    const reach = piece.thickness + 4 * grain;
    const [first, second] = ends.map((end) =>
      all.near(end, reach).filter((other) => {
        const isAlike = Math.abs(other.thickness - piece.thickness) < 1.5 * grain;
        return other !== piece && isAlike && new Frame(other).distanceTo(end) < reach;
      }),
    );
    return first.some((wall) => !second.includes(wall)) && second.some((wall) => !first.includes(wall));
  });
}

/**
 * Drops the walls that lead to nothing and are short or of a rare thickness, which is what furniture against a wall
 * looks like.
 */
export function withoutStubs(walls: readonly Wall[], openings: readonly Wall[], tolerance: number): Wall[] {
  const grid = new Grid<Wall>(walls);
  for (const part of [...walls, ...openings]) grid.add(part, part, part.thickness / 2);
  const isUsual = usualWidths(
    walls.map((wall) => ({ width: wall.thickness, length: lengthOf(wall) })),
    tolerance,
    0.05,
  );
  const rare = new Set(
    [...walls, ...openings].filter((part) => !isUsual(part.thickness) && lengthOf(part) < RARE_M),
  );
  return walls.filter((wall) => {
    if (lengthOf(wall) >= SURE_M && !rare.has(wall)) return true;
    const metAt = (end: Point) =>
      grid
        .near(end, tolerance)
        .filter(
          (other) => other !== wall && new Frame(other).distanceTo(end) <= other.thickness / 2 + tolerance,
        );
    const [first, second] = [metAt(wall.from), metAt(wall.to)];
    if (!first.some((part) => !second.includes(part)) || second.length === 0) return false;
    return (
      !rare.has(wall) ||
      wall.thickness < RARE_THICKNESS_M ||
      [first, second].every((met) => met.some((part) => !rare.has(part)))
    );
  });
}
