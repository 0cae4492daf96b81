import type { Surfaces } from '../types.ts';

/**
 * Puts the faces of solids before the sheets, each in their order. Of two surfaces in one plane the later wins, and a
 * block must not make a hole in the floor that it stands on, or in the wall behind it.
 */
export function solidsFirst(surfaces: Surfaces): Surfaces {
  const { depth: depths } = surfaces;
  if (!depths || depths.findLastIndex((each) => each > 0) < depths.indexOf(0) || !depths.includes(0))
    return surfaces;
  const count = depths.length;
  const positions = new Float64Array(9 * count);
  const [material, object, depth] = [new Uint32Array(count), new Uint32Array(count), new Float32Array(count)];
  let to = 0;
  for (const isSolid of [true, false]) {
    for (let t = 0; t < count; t++) {
      if (depths[t] > 0 !== isSolid) continue;
      for (let k = 0; k < 9; k++) positions[9 * to + k] = surfaces.positions[9 * t + k];
      material[to] = surfaces.material[t];
      object[to] = surfaces.object[t];
      depth[to++] = depths[t];
    }
  }
  return { ...surfaces, positions, material, object, depth };
}
