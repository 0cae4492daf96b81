import { readFileSync } from 'node:fs';

export const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../examples/${name}.json`, import.meta.url), 'utf8'));

/** A scene of one link. */
export const sceneOf = (objects, tx, rx, extra = {}) => ({
  objects,
  transmitters: [{ name: 'tx', ...(Array.isArray(tx) ? { position: tx } : tx) }],
  receivers: [{ name: 'rx', ...(Array.isArray(rx) ? { position: rx } : rx) }],
  ...extra,
});

/** `Surfaces` of one material, from triangles given as three points each. */
export function surfacesOf(triangles) {
  const points = triangles.flat();
  const bound = (pick) => [0, 1, 2].map((k) => points.reduce((best, p) => pick(best, p[k]), points[0][k]));
  return {
    positions: Float64Array.from(points.flat()),
    material: new Uint32Array(triangles.length),
    object: new Uint32Array(triangles.length),
    min: bound(Math.min),
    max: bound(Math.max),
  };
}
