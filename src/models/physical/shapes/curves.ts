// Finds the planes that are facets of a curved surface, and the round columns among those.
import type { Records } from '../../../backends/records.ts';
import { dot, type Vec3 } from '../../../math/vector.ts';
import type { Facets } from '../../../scene/packed/facets.ts';
import type { Geometry } from '../../../scene/packed/index.ts';
import { CURVED, type Mirror, POST, SMALL } from '../layouts.ts';
import { bendAt, cornersOf, sideOf } from './sides.ts';

/** A surface is curved where it bends by no more than this, in radians, between facets narrower than this. */
export const SMOOTH_BEND = (31 * Math.PI) / 180;
const WIDEST_FACET_M = 0.3;
const THICKEST_COLUMN_M = 2;

/** An upright cylinder. */
export interface Column {
  foot: Vec3;
  top: number;
  radius: number;
  wall: number;
}

type Planes = Records<typeof Mirror>;

const vectorOf = (planes: Planes, plane: number, name: 'u' | 'v'): Vec3 => [
  planes.get(plane, name, 0),
  planes.get(plane, name, 1),
  planes.get(plane, name, 2),
];

/** Flags the curved planes, and puts the angles that they span in place of their sizes. */
export function markCurves(geometry: Geometry, facets: Facets, twins: Int32Array, planes: Planes): void {
  const { ofFacet, count } = geometry.planes;
  const spans = new Float32Array(2 * count);
  twins.forEach((twin, side) => {
    const plane = ofFacet[side >> 2];
    if (twin < 0 || ofFacet[twin >> 2] === plane) return;
    const sizes = [planes.get(plane, 'sizeU'), planes.get(plane, 'sizeV')];
    if (2 * Math.min(...sizes) >= WIDEST_FACET_M) return;
    const { inward } = sideOf(facets, side);
    const parts = (['u', 'v'] as const).map((axis) => Math.abs(dot(inward, vectorOf(planes, plane, axis))));
    const bend = bendAt(facets, side, twin);
    if (bend > SMOOTH_BEND || 2 * (parts[0] * sizes[0] + parts[1] * sizes[1]) >= WIDEST_FACET_M) return;
    parts.forEach((part, axis) => (spans[2 * plane + axis] = Math.max(spans[2 * plane + axis], bend * part)));
  });
  for (let plane = 0; plane < count; plane++) {
    const [sizeU, sizeV] = [spans[2 * plane], spans[2 * plane + 1]];
    if (sizeU + sizeV > 0)
      planes.set(plane, { sizeU, sizeV, flags: (planes.get(plane, 'flags') & ~SMALL) | CURVED });
  }
}

/** The cylinder that some facets make, if they make a whole one. */
function columnOf(geometry: Geometry, facets: Facets, members: number[]): Column | undefined {
  const corners = members.flatMap((facet) => cornersOf(facets, facet));
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1, 2].map((axis) => corners.reduce((best, corner) => pick(best, corner[axis]), corners[0][axis])),
  );
  const foot: Vec3 = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, low[2]];
  const radius = (high[0] - low[0] + high[1] - low[1]) / 4;
  const isRound = corners.every(
    ([x, y]) => Math.abs(Math.hypot(x - foot[0], y - foot[1]) / radius - 1) < 0.06,
  );
  const octants = new Set(
    corners.map(([x, y]) => Math.floor((Math.atan2(y - foot[1], x - foot[0]) * 4) / Math.PI) & 7),
  );
  if (!isRound || octants.size < 8 || 2 * radius > THICKEST_COLUMN_M) return undefined;
  return { foot, top: high[2], radius, wall: geometry.wallOfFacet[members[0]] };
}

/** Finds the round columns, and flags their planes. */
export function markColumns(geometry: Geometry, facets: Facets, twins: Int32Array, planes: Planes): Column[] {
  const { ofFacet } = geometry.planes;
  const [flagsOf, normalOf] = [planes.column('flags'), planes.column('normal')];
  const isOpen = Uint8Array.from(ofFacet, (plane) =>
    Number(flagsOf(plane) & CURVED && Math.abs(normalOf(plane, 2)) < 1e-3),
  );
  const columns: Column[] = [];
  for (let first = 0; first < facets.count; first++) {
    if (!isOpen[first]) continue;
    isOpen[first] = 0;
    const members = [first];
    for (const facet of members) {
      for (const twin of twins.subarray(4 * facet, 4 * facet + 4)) {
        if (twin < 0 || !isOpen[twin >> 2]) continue;
        isOpen[twin >> 2] = 0;
        members.push(twin >> 2);
      }
    }
    const column = columnOf(geometry, facets, members);
    if (!column) continue;
    columns.push(column);
    for (const facet of members) planes.set(ofFacet[facet], { flags: flagsOf(ofFacet[facet]) | POST });
  }
  return columns;
}
