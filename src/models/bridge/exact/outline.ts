import { cross, dot, norm, normalize, subtract, vectorAt, type Vec3 } from '../../../math/vector.ts';
import { areaVector, FACET_STRIDE, type Facets } from '../../../scene/packed/facets.ts';

/** The most lines of a plane's grid that follow edges, along each axis. */
const MOST_EDGE_LINES = 64;
/** Lines that are added where slanting edges may need them. */
const EVEN_LINES = 8;

/** Facets in a plane's own coordinates: four corners of u and v each, anticlockwise. A triangle repeats one. */
export type Outlines = Float64Array;

function project({ shape }: Facets, members: Uint32Array, u: Vec3, v: Vec3, out: Outlines): Outlines {
  const along = (axis: Vec3, at: number) =>
    axis[0] * shape[at] + axis[1] * shape[at + 1] + axis[2] * shape[at + 2];
  for (let i = 0; i < members.length; i++) {
    const at = members[i] * FACET_STRIDE;
    const isAnticlockwise = along(u, at + 3) * along(v, at + 6) > along(v, at + 3) * along(u, at + 6);
    for (let k = 0; k < 2; k++) {
      const axis = k === 0 ? u : v;
      const corner = along(axis, at);
      const first = along(axis, at + (isAnticlockwise ? 3 : 6));
      const second = along(axis, at + (isAnticlockwise ? 6 : 3));
      out[8 * i + k] = corner;
      out[8 * i + 2 + k] = corner + first;
      out[8 * i + 4 + k] = shape[at + 9] === 1 ? corner + second : corner + first + second;
      out[8 * i + 6 + k] = corner + second;
    }
  }
  return out;
}

function extent(outlines: Outlines, axis: number): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = axis; at < outlines.length; at += 2) {
    if (outlines[at] < low) low = outlines[at];
    if (outlines[at] > high) high = outlines[at];
  }
  return [low, high];
}

/** Axes in the plane that give its facets a small bounding rectangle: level ones, or along the largest facet. */
export function flatten(facets: Facets, members: Uint32Array, normal: Vec3) {
  const scratch = new Float64Array(3);
  let largest = 0;
  let most = 0;
  for (const facet of members) {
    const area = areaVector(facets.shape, facet, scratch);
    if (area > most) [largest, most] = [facet, area];
  }
  const first = vectorAt(facets.shape, largest * FACET_STRIDE + 3);
  const second = vectorAt(facets.shape, largest * FACET_STRIDE + 6);
  const level = cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [0, 1, 0]);
  const directions = [level, first, second, subtract(first, second)];
  const outlines = new Float64Array(8 * members.length);
  let best = { area: Infinity, u: level, v: level };
  for (const direction of directions.filter((each) => norm(each) > 0)) {
    const u = normalize(direction);
    const v = cross(normal, u);
    if (best.area < Infinity && Math.max(Math.abs(dot(u, best.u)), Math.abs(dot(u, best.v))) > 1 - 1e-9)
      continue;
    project(facets, members, u, v, outlines);
    const [[u0, u1], [v0, v1]] = [extent(outlines, 0), extent(outlines, 1)];
    const area = (u1 - u0) * (v1 - v0);
    if (area < 0.99 * best.area) best = { area, u, v };
  }
  return { u: best.u, v: best.v, outlines: project(facets, members, best.u, best.v, outlines) };
}

/**
 * Where to draw a grid's lines across one axis: on the longest edges that bound a layer. An edge between two
 * facets of one layer is walked both ways, and so cancels.
 */
export function gridLines(outlines: Outlines, layers: Uint32Array, axis: number, skin: number): number[] {
  const edges = new Map<number, { place: number; length: number }>();
  let slants = false;
  for (let from = 0; from < outlines.length; from += 2) {
    const to = (from & ~7) + ((from + 2) & 7);
    const place = outlines[from + axis];
    const length = outlines[to + 1 - axis] - outlines[from + 1 - axis];
    if (Math.abs(length) < skin) continue;
    if (Math.abs(outlines[to + axis] - place) > skin / 4) {
      slants = true;
      continue;
    }
    // Weights keep the edges of different layers from cancelling.
    const weighted = length * (1 + ((layers[from >> 3] * 0.618) % 1));
    const key = Math.round(place / skin + 0.31);
    const edge = edges.get(key);
    if (edge) edge.length += weighted;
    else edges.set(key, { place, length: weighted });
  }
  const [low, high] = extent(outlines, axis);
  const isFew = edges.size <= MOST_EDGE_LINES;
  const wanted = [...edges.values()]
    .filter(({ length }) => isFew || Math.abs(length) > skin)
    .sort((a, b) => Math.abs(b.length) - Math.abs(a.length))
    .slice(0, MOST_EDGE_LINES)
    .map(({ place }) => place);
  for (let i = 1; slants && i < EVEN_LINES; i++) wanted.push(low + ((high - low) * i) / EVEN_LINES);
  const lines = [low, high];
  for (const place of wanted) if (lines.every((line) => Math.abs(line - place) > 4 * skin)) lines.push(place);
  return lines.sort((a, b) => a - b);
}
