import { BackendError } from '../../core/errors.ts';
import { NODE_WORDS } from '../../scene/packed/hierarchy.ts';
import type { Geometry } from '../../scene/packed/index.ts';
import { PACKET_WORDS } from '../../scene/packed/packets.ts';
import type { Material } from '../../scene/types.ts';

/** A box's floats: its least corner, its greatest, the box to go to when it is missed, and its packet or -1. */
export const BOX_FLOATS = 8;
/** Rows 0 to 12 of a packet, then for each facet 1 if it is opaque, 0 if not, or -1 for an unused lane. */
export const PACKET_FLOATS = 56;

/** gpu.js counts in single precision. */
const MOST_FLOATS = 2 ** 24;

export interface Tree {
  boxes: Float32Array;
  packets: Float32Array;
  skin: number;
}

/** The hierarchy in depth-first order with skip links, since a gpu.js kernel cannot hold a stack. */
export function threadTree(geometry: Geometry, materials: Material[]): Tree {
  const { nodes, skin } = geometry;
  const count = geometry.packets.length / PACKET_WORDS;
  if (count * PACKET_FLOATS >= MOST_FLOATS) throw new BackendError('the scene is too large for gpu.js');
  const children = new Int32Array(nodes.buffer, nodes.byteOffset, nodes.length);
  const boxes: number[] = [];
  const addChildren = (node: number) => {
    for (let at = node * NODE_WORDS; at < node * NODE_WORDS + 4; at++) {
      if (nodes[at] > nodes[at + 4]) continue;
      const child = children[at + 24];
      const start = boxes.length;
      boxes.push(...[0, 8, 16, 4, 12, 20].map((row) => nodes[at + row]), 0, child < 0 ? ~child : -1);
      if (child >= 0) addChildren(child);
      boxes[start + 6] = boxes.length / BOX_FLOATS;
    }
  };
  addChildren(0);

  const indices = new Int32Array(
    geometry.packets.buffer,
    geometry.packets.byteOffset,
    geometry.packets.length,
  );
  const packets = new Float32Array(count * PACKET_FLOATS);
  for (let packet = 0, from = 0; packet < count; packet++, from += PACKET_WORDS) {
    packets.set(geometry.packets.subarray(from, from + 52), packet * PACKET_FLOATS);
    for (let lane = 0; lane < 4; lane++) {
      const facet = indices[from + 52 + lane];
      packets[packet * PACKET_FLOATS + 52 + lane] =
        facet < 0 ? -1 : Number(materials[geometry.facets.material[facet]].transmittance === 0);
    }
  }
  return { boxes: Float32Array.from(boxes), packets, skin };
}
