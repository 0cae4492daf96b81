import { drawPlan } from '../../io/plan/draw.ts';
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
  /** What was understood, from above, as SVG. */
  plan: string;
  /** Somewhere to start the transmitter and the receiver. */
  places: [Vec3, Vec3];
}

const ANTENNA_HEIGHT_M = 1.2;
const LINK_M = 4;
const FRACTIONS = [0.22, 0.36, 0.47, 0.64, 0.78];

/** Two points near the middle and a short link apart, so that a radio hears it, and in the room rather than in its furniture if any are. */
export function placesIn(surfaces: Surfaces): [Vec3, Vec3] {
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
  const centre: Vec3 = [min[0] + size[0] / 2, min[1] + size[1] / 2, z];
  const [first, ...others] = (free.length >= 2 ? free : points).sort(
    (a, b) => distance(a, centre) - distance(b, centre),
  );
  const miss = (point: Vec3) => Math.abs(distance(point, first) - LINK_M);
  return [first, others.sort((a, b) => miss(a) - miss(b))[0]];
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
    plan: new TextDecoder().decode(
      await drawPlan(
        scene,
        meshes.flatMap(({ plan }) => plan ?? []),
        '.svg',
      ),
    ),
    warnings,
    places: placesIn(surfaces),
  };
}
