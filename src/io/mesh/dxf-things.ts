// Columns and furniture, which are drawn as symbols: only their outlines matter.
import { groupBy } from '../../core/groups.ts';
import { convexHull } from '../../scene/shape/hull.ts';
import type { Building } from '../../walls/building.ts';
import { areaOf, endsOf, extentOf, lengthOf, middleOf, type Segment } from '../../walls/geometry.ts';
import { Cover, touching } from '../../walls/grid.ts';
import { rectangleAround, ringsOf } from '../../walls/shapes.ts';
import type { Block, Line } from '../../walls/types.ts';
import { furnitureHeight } from '../plan/names.ts';
import { linesOf, type Part } from './dxf-roles.ts';

const MOST_COLUMN_M = 2;
/** Every side of a round column is a plane to trace. */
const MOST_SIDES = 12;
const USUAL_FURNITURE_M = 0.75;
/** Smaller things are knobs, taps and stools. */
const [LEAST_FURNITURE_M2, LEAST_EDGE_M] = [0.15, 0.6];
const MOST_PIECE_M = 4;

/** A column for each small group of lines that touch. The lines of larger groups are walls. */
export function columnsAmong(lines: Line[]): { columns: Block[]; rest: Line[] } {
  const groups = touching(lines, 0.02);
  const cover = new Cover(lines);
  const columns = groups
    .filter((group) => extentOf(group) <= MOST_COLUMN_M)
    .sort((a, b) => extentOf(b) - extentOf(a))
    .flatMap((group) => {
      const hull = convexHull(endsOf(group));
      const depth = rectangleAround(hull)?.width ?? 0;
      if (depth < 0.05 || cover.has(middleOf(group[0]))) return [];
      cover.addRing(hull);
      const outline = hull.filter((_, i) => i % Math.ceil(hull.length / MOST_SIDES) === 0);
      return [{ outline, depth: Math.round(1000 * depth) / 1000, tag: group[0].tag }];
    });
  return { columns, rest: groups.filter((group) => extentOf(group) > MOST_COLUMN_M).flat() };
}

/** Each block or closed outline of furniture as a hollow box, and each long line outside those as an upright sheet. */
export function furnitureOf(
  parts: Part[],
  tagOf: (part: Part) => number,
): Required<Pick<Building, 'lowBlocks' | 'lowWalls'>> & { leftOut: Segment[] } {
  const boxes: NonNullable<Building['lowBlocks']> = [];
  const loose: NonNullable<Building['lowWalls']> = [];
  for (const part of parts) {
    const tag = tagOf(part);
    for (const [placing, strokes] of groupBy(part.strokes, (stroke) => stroke.placing)) {
      const lines = linesOf(strokes);
      const top = furnitureHeight(placing?.block ?? '') ?? furnitureHeight(part.name) ?? USUAL_FURNITURE_M;
      const whole = placing && rectangleAround(endsOf(lines));
      const outlines =
        whole && whole.length <= MOST_PIECE_M
          ? [whole.corners]
          : [...strokes.map((stroke) => linesOf([stroke])).filter(({ length }) => length > 2), lines]
              .flatMap(ringsOf)
              .map(({ ring }) =>
                ring.length > MOST_SIDES ? (rectangleAround(ring)?.corners ?? ring) : ring,
              );
      for (const outline of outlines) boxes.push({ outline, depth: 0, tag, top });
      for (const line of lines) loose.push({ ...line, thickness: 0, tag, top });
    }
  }
  const cover = new Cover(loose);
  const isCovered = (line: Segment) => {
    const [x, y] = middleOf(line);
    return [-0.01, 0.01].some((step) => cover.has([x + step, y + step]) || cover.has([x + step, y - step]));
  };
  const lowBlocks = boxes
    .filter(({ outline }) => areaOf(outline) >= LEAST_FURNITURE_M2)
    .sort((a, b) => areaOf(b.outline) - areaOf(a.outline))
    .filter(({ outline }) => {
      if (outline.every((corner) => isCovered({ from: corner, to: corner }))) return false;
      cover.addRing(outline);
      return true;
    });
  const free = loose.filter((line) => !isCovered(line));
  return {
    lowBlocks,
    lowWalls: free.filter((line) => lengthOf(line) >= LEAST_EDGE_M),
    leftOut: free.filter((line) => lengthOf(line) < LEAST_EDGE_M),
  };
}
