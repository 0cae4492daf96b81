import { boxOf, endsOf, extentOf, Frame, lengthOf, type Segment, totalLength } from './geometry.ts';
import { Grid, touching } from './grid.ts';
import type { Wall } from './types.ts';

/** Counts the sides of a line, from 0 to 2, on which one of `walls` stands across from its middle. */
export function sidesFacing(walls: readonly Segment[]): (line: Segment) => number {
  const [grid, reach] = [Grid.of(walls), walls.length > 0 ? 2 * extentOf(walls) : 0];
  return (line) => {
    const frame = new Frame(line);
    const isMet = (side: number) => {
      // Most often a wall is close, which is far sooner seen.
      for (let [near, far] = [0.01, 4]; near < reach; [near, far] = [far, 4 * far]) {
        const ray = {
          from: frame.at(frame.length / 2, side * near),
          to: frame.at(frame.length / 2, side * far),
        };
        const sight = new Frame(ray);
        const crosses = (wall: Segment) =>
          sight.across(wall.from) > 0 !== sight.across(wall.to) > 0 && sight.crossing(new Frame(wall)) > 0;
        if (grid.near(ray).some(crosses)) return true;
      }
      return false;
    };
    return Number(isMet(-1)) + Number(isMet(1));
  };
}

/** Whether a group is the border of the sheet: it has no openings, and runs round a building that has some. */
function isBorder(group: Wall[], groups: Wall[][]): boolean {
  const openingsOf = (parts: Wall[]) => parts.filter((part) => 'kind' in part).length;
  if (openingsOf(group) > 0) return false;
  const outer = boxOf(endsOf(group));
  return groups.some((other) => {
    if (openingsOf(other) < 3 || extentOf(other) < 0.3 * extentOf(group)) return false;
    const { from, to } = boxOf(endsOf(other));
    return [0, 1].every((k) => from[k] > outer.from[k] && to[k] < outer.to[k]);
  });
}

/**
 * The walls and openings that make a building: groups that hold rooms, and groups that stand inside those. A group
 * under `least` across is furniture, and one that is outside and holds nothing is a chain of dimensions or a title.
 */
export function buildingAmong<T extends Wall>(
  parts: readonly T[],
  least: number,
  reach: number,
): { kept: Set<T>; hasRooms: boolean } {
  const all = touching(parts, reach).filter((group) => extentOf(group) >= least);
  const groups = all.filter((group) => !isBorder(group, all));
  const shareOf = (group: T[], test: (part: T) => boolean) =>
    totalLength(group.filter(test)) / totalLength(group);
  const withRooms = groups.filter((group) => {
    const facing = sidesFacing(group.filter((part) => lengthOf(part) > 0.5));
    return group.length > 2 && shareOf(group, (part) => facing(part) > 0) > 0.5;
  });
  if (withRooms.length === 0) return { kept: new Set(groups.flat()), hasRooms: false };
  const facing = sidesFacing(withRooms.flat());
  const inside = groups.filter(
    (group) => !withRooms.includes(group) && shareOf(group, (part) => facing(part) === 2) > 0.5,
  );
  return { kept: new Set([...withRooms, ...inside].flat()), hasRooms: true };
}
