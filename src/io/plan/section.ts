import type { Surfaces } from '../../scene/types.ts';
import { Frame, lengthOf, middleOf, type Segment } from '../../walls/geometry.ts';
import { Grid } from '../../walls/grid.ts';
import type { Point } from '../../walls/types.ts';

/** Where a level plane cuts a triangle. A solid lies to the left. */
export interface Cut extends Segment {
  triangle: number;
}

export function cutsAt({ positions: p }: Surfaces, z: number): Cut[] {
  const cuts: Cut[] = [];
  for (let at = 0; at < p.length; at += 9) {
    const ends: Point[] = [];
    for (let edge = 0; edge < 3; edge++) {
      const a = at + 3 * edge;
      const b = at + 3 * ((edge + 1) % 3);
      if (p[a + 2] > z === p[b + 2] > z) continue;
      const share = (z - p[a + 2]) / (p[b + 2] - p[a + 2]);
      // Seen from outside the corners run anticlockwise, so the rising edge is on the right.
      ends[Number(p[b + 2] > z)] = [p[a] + share * (p[b] - p[a]), p[a + 1] + share * (p[b + 1] - p[a + 1])];
    }
    const cut = ends.length > 0 && { from: ends[0], to: ends[1], triangle: at / 9 };
    if (cut && lengthOf(cut) > 1e-6) cuts.push(cut);
  }
  return cuts;
}

/** Drops the faces at which two solids meet, such as those of a mitre. */
export function withoutJoints(cuts: Cut[], { depth }: Surfaces): Cut[] {
  // Shorter ones hardly show, and a scan has too many of them to compare.
  const isFace = (cut: Cut) => Boolean(depth?.[cut.triangle]) && lengthOf(cut) > 0.03;
  const grid = Grid.of(cuts.filter(isFace));
  const isAgainst = (cut: Cut, other: Cut) => {
    const frame = new Frame(other);
    return (
      frame.cosine(new Frame(cut)) < -0.999 &&
      [cut.from, cut.to].every((end) => Math.abs(frame.across(end)) < 1e-4) &&
      frame.distanceTo(middleOf(cut)) < 1e-4
    );
  };
  return cuts.filter(
    (cut) => !isFace(cut) || !grid.near(middleOf(cut)).some((other) => isAgainst(cut, other)),
  );
}

/** The z of the lowest floor: the top of the first slab that is a good part of the largest. */
export function floorLevel({ positions: p, min }: Surfaces): number {
  const areas = new Map<number, number>();
  for (let at = 0; at < p.length; at += 9) {
    if (Math.abs(p[at + 5] - p[at + 2]) + Math.abs(p[at + 8] - p[at + 2]) > 0.02) continue;
    const area = Math.abs(
      (p[at + 3] - p[at]) * (p[at + 7] - p[at + 1]) - (p[at + 6] - p[at]) * (p[at + 4] - p[at + 1]),
    );
    const level = Math.round(20 * p[at + 2]) / 20;
    areas.set(level, (areas.get(level) ?? 0) + area);
  }
  const largest = [...areas.values()].reduce((a, b) => Math.max(a, b), 0);
  const levels = [...areas]
    .flatMap(([level, area]) => (area > 0.3 * largest ? [level] : []))
    .sort((a, b) => a - b);
  // With a ceiling and no floor, the walls stand on nothing.
  if (levels.length === 0 || levels[0] > min[2] + 1.8) return min[2];
  return levels.findLast((level) => level <= levels[0] + 0.6)!;
}
