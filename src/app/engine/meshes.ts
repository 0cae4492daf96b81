import { distance, subtract, type Vec3 } from '../../math/vector.ts';
import type { MeshReport } from '../../load/meshes.ts';
import { spaceOf } from '../../scene/space.ts';
import type { Surfaces } from '../../scene/types.ts';
import { geometryOf, type Source } from './scenes.ts';

export interface MeshInspection {
  sizeM: Vec3;
  triangles: number;
  report: MeshReport;
  warnings: string[];
  /** Somewhere to start the transmitter and the receiver. */
  places: [Vec3, Vec3];
}

const ANTENNA_HEIGHT_M = 1.2;
const FRACTIONS = [0.22, 0.36, 0.47, 0.64, 0.78];

/** Two points that are well apart, and in the room rather than in its furniture if any are. */
function placesIn(surfaces: Surfaces): [Vec3, Vec3] {
  const { min, max } = surfaces;
  const size = subtract(max, min).map((side) => side || 2 * ANTENNA_HEIGHT_M);
  const z = min[2] + Math.min(ANTENNA_HEIGHT_M, size[2] / 2);
  const digits = Math.max(...size) > 2 ? 2 : 5;
  const points = FRACTIONS.flatMap((u) =>
    FRACTIONS.map(
      (v) => [min[0] + u * size[0], min[1] + v * size[1], z].map((c) => Number(c.toFixed(digits))) as Vec3,
    ),
  );
  const space = spaceOf(surfaces, points.length);
  const free = points.filter((point) => space.isFree(point));
  const [first, ...others] = free.length >= 2 ? free : points;
  return [first, others.sort((a, b) => distance(b, first) - distance(a, first))[0]];
}

/** What a scene of one mesh holds. The mesh stays loaded, for the run that follows. */
export async function inspectMesh(source: Source): Promise<MeshInspection> {
  const { scene, meshes } = await geometryOf(source);
  const { surfaces, warnings } = scene;
  const sizeM = subtract(surfaces.max, surfaces.min);
  return {
    sizeM,
    triangles: surfaces.material.length,
    report: meshes[0],
    warnings,
    places: placesIn(surfaces),
  };
}
