import type { SceneObject } from '../../scene/schema.ts';
import type { Point } from '../state/work.ts';
import { along, gap, gapToSegment, pointAlong, sidesOf, tidy } from './geometry.ts';
import { footprint } from './shapes.ts';

const FINEST_M = 0.001;

export const toGrid = (point: Point, stepM: number): Point =>
  point.map((value) => tidy(Math.round(value / (stepM || FINEST_M)) * (stepM || FINEST_M))) as Point;

/** Snaps to a corner within reach, else to a side, else to the grid. A step of 0 turns all three off. */
export function snapped(point: Point, objects: SceneObject[], stepM: number, reach: number): Point {
  const onGrid = toGrid(point, stepM);
  if (stepM === 0) return onGrid;
  const outlines = objects.map(footprint);
  const [corner] = outlines
    .flat()
    .filter((each) => gap(each, point) <= reach)
    .sort((a, b) => gap(a, point) - gap(b, point));
  if (corner) return corner;
  const side = outlines.flatMap(sidesOf).find((each) => gapToSegment(each, point) <= reach);
  return side ? pointAlong(side, along(side, onGrid)) : onGrid;
}
