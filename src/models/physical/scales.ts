import type { StagedKernels } from './kernels.ts';

/**
 * The sizes of the tail's estimators, in metres. They follow the room and never the number of rays, so a quick
 * run and a long one estimate the same thing.
 */
export interface Scales {
  cellSize: number;
  sphereRadius: number;
  sphereVolume: number;
}

/** As fractions of the mean free path, which is about 2 m in a furnished room. */
const CELL = 0.025;
const SPHERE = 0.12;
const LEAST_FREE_PATH_M = 0.05;

export function scalesOf({ call }: StagedKernels): Scales {
  const freePath = Math.max(LEAST_FREE_PATH_M, call.meanFreePath() || 1);
  const sphereRadius = SPHERE * freePath;
  return {
    cellSize: CELL * freePath,
    sphereRadius,
    sphereVolume: call.transmitterVolume(sphereRadius),
  };
}
