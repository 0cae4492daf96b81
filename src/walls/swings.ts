import { apart, Frame, lengthOf, type Segment } from './geometry.ts';
import { Grid } from './grid.ts';
import type { Point } from './types.ts';

/** How far a leaf's lines may be from the radius that they are drawn along. */
const LEAF_M = 0.08;

export interface Swing {
  hinge: Point;
  /** From the hinge to where the door shuts. Both ends of the arc, if the drawing does not tell which. */
  shut: Segment[];
  /** The lines of its arc and its leaf. */
  lines: Segment[];
}

/** The angle between an arc's ends, as seen from its centre, in degrees. */
export function sweepOf([centre, start, end]: Point[]): number {
  return (360 / Math.PI) * Math.asin(Math.min(1, apart(start, end) / (2 * apart(centre, start))));
}

/** The arcs that are doors' swings, by their size. Among walls' lines, only those with a leaf are. */
export function findSwings(arcs: readonly Point[][], lines: readonly Segment[], needsLeaf: boolean): Swing[] {
  const sized = arcs.filter(([centre, start]) => apart(centre, start) >= 0.35 && apart(centre, start) <= 1.4);
  if (sized.length === 0) return [];
  const grid = Grid.of(lines);
  return sized.flatMap((arc) => {
    const [hinge, ...ends] = arc;
    const radius = apart(hinge, ends[0]);
    const near = grid.near(hinge, radius + LEAF_M);
    const radii = ends.map((to) => ({ from: hinge, to }));
    const leaves = radii.map((line) => {
      const frame = new Frame(line);
      const along = near.filter(
        ({ from, to }) => Math.max(frame.distanceTo(from), frame.distanceTo(to)) < LEAF_M,
      );
      return along.some((piece) => lengthOf(piece) > 0.8 * radius) ? along : [];
    });
    if (sweepOf(arc) < 20 || (needsLeaf && leaves.flat().length === 0)) return [];
    const isChord = (line: Segment) =>
      lengthOf(line) < 0.3 * radius &&
      [line.from, line.to].every((end) => Math.abs(apart(hinge, end) - radius) < 0.005);
    const bare = radii.filter((_, i) => leaves[i].length === 0);
    return [
      { hinge, shut: bare.length > 0 ? bare : radii, lines: [...leaves.flat(), ...near.filter(isChord)] },
    ];
  });
}
