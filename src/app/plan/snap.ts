import type { SceneObject } from '../../scene/schema.ts';
import type { Point } from '../state/work.ts';
import { along, gap, gapToSegment, minus, pointAlong, sidesOf, tidy } from './geometry.ts';
import { footprint } from './shapes.ts';

const FINEST_M = 0.001;

export const toGrid = (point: Point, stepM: number): Point =>
  point.map((value) => tidy(Math.round(value / (stepM || FINEST_M)) * (stepM || FINEST_M))) as Point;

/**
 * Snaps to a corner within reach, else to a side, else to the grid. A step of 0 turns all three off.
 * A wall's end also lines up with its `otherEnd`, which need not be on the grid.
 */
export function snapped(
  point: Point,
  objects: SceneObject[],
  stepM: number,
  reach: number,
  otherEnd?: Point,
): Point {
  const onGrid = toGrid(point, stepM);
  if (stepM === 0) return onGrid;
  if (otherEnd) {
    const offsets = minus(point, otherEnd).map(Math.abs);
    const across = offsets[0] < offsets[1] ? 0 : 1;
    if (offsets[across] <= reach) onGrid[across] = otherEnd[across];
  }
  const outlines = objects.filter(({ type }) => type !== 'person').map(footprint);
  const [corner] = outlines
    .flat()
    .filter((each) => gap(each, point) <= reach)
    .sort((a, b) => gap(a, point) - gap(b, point));
  if (corner) return corner;
  const side = outlines.flatMap(sidesOf).find((each) => gapToSegment(each, point) <= reach);
  return side ? pointAlong(side, along(side, onGrid)) : onGrid;
}
