import type { Facets } from './facets.ts';

/** What a facet is the face of: a material as a sheet, or as a solid of some depth. */
export interface Wall {
  material: number;
  /** Metres, or 0 for a sheet. */
  depth: number;
}

/** What the solver has room to tabulate. */
export const MOST_WALLS = 1024;
const FINEST_STEP_M = 0.001;

/** The distinct walls, and each facet's. Depths go to the millimetre, or by the least steps that leave few enough. */
export function findWalls({ count, material, depth }: Facets): { walls: Wall[]; ofFacet: Uint16Array } {
  for (let step = FINEST_STEP_M; ; step *= 2) {
    const indices = new Map<number, number>();
    const walls: Wall[] = [];
    const ofFacet = new Uint16Array(count);
    for (let facet = 0; facet < count && walls.length <= MOST_WALLS; facet++) {
      const steps = depth[facet] > 0 ? Math.max(1, Math.round(depth[facet] / step)) : 0;
      const key = steps * MOST_WALLS + material[facet];
      const index = indices.get(key) ?? walls.push({ material: material[facet], depth: steps * step }) - 1;
      indices.set(key, (ofFacet[facet] = index));
    }
    if (walls.length <= MOST_WALLS) return { walls, ofFacet };
  }
}
