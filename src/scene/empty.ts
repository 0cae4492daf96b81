import type { Surfaces } from './types.ts';

/** Free space. */
export const NO_SURFACES: Surfaces = {
  positions: new Float64Array(),
  material: new Uint32Array(),
  object: new Uint32Array(),
  min: [0, 0, 0],
  max: [0, 0, 0],
};
