import type { Bar } from './bars.ts';
import { Frame } from './geometry.ts';
import type { Gap } from './openings.ts';
import type { Point } from './types.ts';

/** What is drawn, in metres. */
export interface Marks {
  bars: Bar[];
  /** The size of the finest detail: a pixel, in a picture. */
  grain: number;
  /** How dark the drawing is at a point, from 0 to 1. */
  darknessAt(point: Point): number;
}

/** Whether an arc is drawn from either side of a gap, for one leaf or for two. */
export function hasSwing(gap: Gap, { darknessAt, grain }: Marks): boolean {
  const frame = new Frame(gap);
  const step = Math.max(grain / 2, 0.005);
  const isInked = (hinge: Point, angle: number, radius: number) => {
    const at = (r: number) =>
      darknessAt(frame.at(hinge[0] + r * Math.cos(angle), hinge[1] + r * Math.sin(angle)));
    const reach = Math.max(0.03, 1.5 * grain);
    let darkest = 0;
    for (let r = radius - reach; r <= radius + reach; r += step) darkest = Math.max(darkest, at(r));
    return darkest - Math.max(at(radius - 2.5 * reach), at(radius + 2.5 * reach)) > 0.08;
  };
  const angles = [12, 21, 30, 39, 48, 57, 66, 75].map((degrees) => (degrees * Math.PI) / 180);
  const radii = [1, 0.94, 0.88, 0.8, 0.5]
    .map((share) => share * frame.length)
    .filter((r) => r > 0.4 && r < 1.3);
  const isSwung = (end: number, side: number, offset: number) => {
    const inked = (radius: number) =>
      angles.filter((angle) =>
        isInked([end, side * offset], side * (end > 0 ? Math.PI - angle : angle), radius),
      ).length;
    // Tiles and lettering have ink at every radius.
    return radii.some((radius) => inked(radius) >= 7 && inked(0.65 * radius) < 6);
  };
  return [0, frame.length].some((end) =>
    [-1, 1].some((side) => isSwung(end, side, 0) || isSwung(end, side, gap.thickness / 2)),
  );
}

/** How many lines cross the middle of a gap, counting the end of the wall before it. */
export function crossings(gap: Gap, { darknessAt, grain }: Marks): number {
  const frame = new Frame(gap);
  let [count, wasInked] = [0, false];
  for (let along = 0; along < frame.length; along += grain / 2) {
    const isInked = darknessAt(frame.at(along)) > 0.25;
    if (wasInked && !isInked) count++;
    wasInked = isInked;
  }
  return count;
}
