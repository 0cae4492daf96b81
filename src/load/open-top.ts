import { keptSpaceOf } from '../scene/placement.ts';
import type { MeshObject } from '../scene/schema.ts';
import { spreadThrough } from '../scene/space.ts';
import type { Surfaces } from '../scene/types.ts';
import type { MeshReport } from './meshes.ts';

const POINTS = 40;
const LEAST_HEIGHT_M = 2;
/** The share of a mesh's plan that has to be roofless rooms. */
const LEAST_SHARE = 0.2;

/** Says so if, on the lowest or the highest storey, most places that have walls round them have nothing above. */
export function ceilingWarning(
  object: MeshObject,
  { min, max, isPlan }: MeshReport,
  surfaces: Surfaces,
  antennas: number,
): string[] {
  if (isPlan || object.ceiling !== undefined || max[2] - min[2] < LEAST_HEIGHT_M) return [];
  const space = keptSpaceOf(surfaces, antennas + 2 * POINTS);
  const isOpenAt = (z: number) => {
    const views = spreadThrough(min, max, POINTS).map(([x, y]) => {
      const lines = space.crossingsAt([x, y, z]);
      return lines.map((line) => [
        line.some(({ offset }) => offset < 0),
        line.some(({ offset }) => offset > 0),
      ]);
    });
    const walled = views.filter(([x, y]) => [...x, ...y].filter(Boolean).length >= 3);
    const open = walled.filter(([, , [, isCovered]]) => !isCovered).length;
    return open >= LEAST_SHARE * POINTS && open > walled.length / 2;
  };
  if (![min[2] + 1.2, max[2] - 1.5].some(isOpenAt)) return [];
  return [
    `${object.file} has no ceiling, so echoes escape upwards. To add one, set the mesh's "ceiling" to true or a material (--ceiling). If it is open, set that to false.`,
  ];
}
