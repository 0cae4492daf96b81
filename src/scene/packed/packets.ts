import { cross, dot, add, norm, scale, vectorAt } from '../../math/vector.ts';
import { FACET_STRIDE, type Facets } from './facets.ts';
import type { Planes } from './planes.ts';

/**
 * A packet's 32-bit words, in rows of four, one lane a facet. Rows 0 to 3 hold the plane's normal and offset;
 * rows 4 to 7 and 8 to 11 the affine functions that give a point's u and v; row 12 the most that u + v may be;
 * rows 13 and 14 the indices of the facet and its plane; row 15 its material in the lowest 12 bits, its wall in the
 * next 12, then a bit that is set on a solid, and one that is set if it faces against its plane's normal. An unused
 * lane has a zero normal.
 */
export const PACKET_WORDS = 64;

/** Lays out each leaf's facets for testing four at a time, each grown by `margin` so that no edge leaks. */
export function packLeaves(
  leaves: Int32Array,
  facets: Facets,
  planes: Planes,
  walls: Uint16Array,
  margin: number,
): Float32Array {
  const floats = new Float32Array((leaves.length / 4) * PACKET_WORDS);
  const integers = new Int32Array(floats.buffer);
  leaves.forEach((facet, place) => {
    const at = (place >> 2) * PACKET_WORDS + (place & 3);
    integers[at + 52] = facet;
    integers[at + 56] = facet < 0 ? -1 : planes.ofFacet[facet];
    if (facet < 0) return;
    const corner = vectorAt(facets.shape, facet * FACET_STRIDE);
    const first = vectorAt(facets.shape, facet * FACET_STRIDE + 3);
    const second = vectorAt(facets.shape, facet * FACET_STRIDE + 6);
    const limit = facets.shape[facet * FACET_STRIDE + 9];
    const normal = cross(first, second);
    const u = scale(cross(second, normal), 1 / dot(normal, normal));
    const v = scale(cross(normal, first), 1 / dot(normal, normal));
    const uMargin = margin * norm(u);
    const vMargin = margin * norm(v);
    const triangleSpan = 1 + uMargin + vMargin + margin * norm(add(u, v));
    const uSpan = limit === 1 ? triangleSpan : 1 + 2 * uMargin;
    const vSpan = limit === 1 ? triangleSpan : 1 + 2 * vMargin;
    for (let k = 0; k < 4; k++) floats[at + 4 * k] = planes.equation[4 * planes.ofFacet[facet] + k];
    for (let k = 0; k < 3; k++) {
      floats[at + 16 + 4 * k] = u[k] / uSpan;
      floats[at + 32 + 4 * k] = v[k] / vSpan;
    }
    floats[at + 28] = (uMargin - dot(u, corner)) / uSpan;
    floats[at + 44] = (vMargin - dot(v, corner)) / vSpan;
    floats[at + 48] = limit;
    const isSolid = Number(facets.depth[facet] > 0);
    const isFlipped = Number(dot(normal, vectorAt(planes.equation, 4 * planes.ofFacet[facet])) < 0);
    integers[at + 60] = facets.material[facet] | (walls[facet] << 12) | (isSolid << 24) | (isFlipped << 25);
  });
  return floats;
}

/** The facets in one packet. */
export function facetsIn(packets: Float32Array, packet: number): number[] {
  const lanes = new Int32Array(packets.buffer, packets.byteOffset + 4 * (packet * PACKET_WORDS + 52), 4);
  return [...lanes].filter((facet) => facet >= 0);
}
