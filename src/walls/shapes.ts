import { append } from '../core/groups.ts';
import { convexHull } from '../scene/shape/hull.ts';
import { anticlockwise, apart, boxOf, Frame, type Segment, sidesOf } from './geometry.ts';
import { linked } from './grid.ts';
import type { Point } from './types.ts';

export interface Rectangle {
  corners: Point[];
  length: number;
  width: number;
}

/** The smallest rectangle around some points, at any angle. There is none if they lie on a line. */
export function rectangleAround(points: readonly Point[]): Rectangle | undefined {
  const hull = convexHull(points);
  if (hull.length < 3) return undefined;
  const stride = Math.ceil(hull.length / 64);
  const rectangles = sidesOf(hull)
    .filter((_, i) => i % stride === 0)
    .map((side) => {
      const frame = new Frame(side);
      const { from, to } = boxOf(hull.map((point) => [frame.along(point), frame.across(point)]));
      const [width, length] = [to[0] - from[0], to[1] - from[1]].sort((a, b) => a - b);
      const corners = [
        frame.at(...from),
        frame.at(to[0], from[1]),
        frame.at(...to),
        frame.at(from[0], to[1]),
      ];
      return { corners, length, width };
    });
  return rectangles.reduce((a, b) => (b.length * b.width < a.length * a.width ? b : a));
}

/** The closed outlines, anticlockwise, that lines make end to end with no other line ending on their corners. */
export function ringsOf<T extends Segment>(lines: readonly T[]): { ring: Point[]; lines: T[] }[] {
  const keyOf = ([x, y]: Point) => `${Math.round(x * 500 + 0.137)} ${Math.round(y * 500 + 0.137)}`;
  const meeting = new Map<string, T[]>();
  const real = lines.filter(({ from, to }) => keyOf(from) !== keyOf(to));
  for (const line of real) for (const end of [line.from, line.to]) append(meeting, keyOf(end), line);
  const at = (point: Point) => meeting.get(keyOf(point))!;
  return linked(real, ({ from, to }) => [at(from)[0], at(to)[0]])
    .filter(
      (group) =>
        group.length > 2 && group.every(({ from, to }) => at(from).length === 2 && at(to).length === 2),
    )
    .map((group) => {
      const ring = [group[0].to];
      for (let line = group[0]; ring.length < group.length;) {
        const corner = ring[ring.length - 1];
        line = at(corner).find((other) => other !== line)!;
        ring.push(apart(line.from, corner) < apart(line.to, corner) ? line.to : line.from);
      }
      return { ring: anticlockwise(ring), lines: group };
    });
}
