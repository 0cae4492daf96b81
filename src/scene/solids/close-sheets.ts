import type { Vec3 } from '../../math/vector.ts';
import { COINCIDENT_M, type Probes, samplesOf } from '../shape/probes.ts';
import { shown } from '../limits.ts';
import type { Shape } from '../shape/shape.ts';

/** Two sheets that stand closer than their thickness, so that the slabs that they stand for would overlap. */
export interface CloseSheets {
  triangles: [number, number];
  point: Vec3;
  gap: number;
  thickness: number;
}

const LEAST_AREA_M2 = 1;
const SAMPLES = 4;
const MOST_GAP_M = 0.5;

/** One pair for each large sheet that has a close one. `thicknessOf` a triangle is 0 if it is not a sheet. */
export function closeSheets(
  shape: Shape,
  probes: Probes,
  thicknessOf: (triangle: number) => number,
): CloseSheets[] {
  const found = new Map<number, CloseSheets>();
  shape.patchAreas.forEach((area, patch) => {
    if (area < LEAST_AREA_M2) return;
    const pairs = samplesOf(shape, patch, SAMPLES).flatMap((sample) => {
      const own = thicknessOf(sample.triangle);
      if (own === 0) return [];
      return probes.through(sample, Math.min(own, MOST_GAP_M) + 1e-6).flatMap((hit) => {
        const [gap, thickness] = [Math.abs(hit.at), Math.min(own, thicknessOf(hit.triangle))];
        const isClose =
          gap > COINCIDENT_M && gap <= thickness + 1e-6 && shape.patchAreas[hit.patch] >= LEAST_AREA_M2;
        const triangles: [number, number] = [sample.triangle, hit.triangle];
        return isClose && !found.has(hit.patch) ? [{ triangles, point: sample.point, gap, thickness }] : [];
      });
    });
    if (pairs.length >= SAMPLES / 2) found.set(patch, pairs[0]);
  });
  return [...found.values()];
}

/** The end of a sentence whose subject is the first of some pairs. */
export function describeCloseSheets([{ gap, thickness, point }, ...others]: CloseSheets[]): string {
  const more = others.length > 0 ? ` So do ${others.length} more pair${others.length > 1 ? 's' : ''}.` : '';
  return (
    `stand ${shown([gap])} m apart near ${shown(point, 1)}, but each is a slab of at least ${shown([thickness])} m, ` +
    `so a path through pays twice.${more}`
  );
}
