// The exact sampler in plain JavaScript, for the kernels to be timed against. It is their equal in all but the
// language: the same tables, hierarchy, random numbers and early exits, on typed arrays, with no allocation in
// a loop. It leaves out clusters, solids, and antennas that lie on a surface.
import { Records } from '../src/backends/records.ts';
import { combine, hash } from '../src/math/random.ts';
import { Chain, Choice, CLEAR, EITHER_SIDE, Patch, RECEIVER, Row } from '../src/models/bridge/layouts.ts';
import type { Plan, Share, Venue } from '../src/models/bridge/job.ts';

const [CHAIN_WORDS, PATCH_WORDS, ROW_WORDS, CHOICE_WORDS] = [Chain, Patch, Row, Choice].map(
  ({ bytes }) => bytes / 4,
);
const { corner, first, second, equation, material, capture } = Patch.fields;
const [CORNER, FIRST, SECOND, EQUATION, MATERIAL, CAPTURE] = [
  corner,
  first,
  second,
  equation,
  material,
  capture,
].map(({ word }) => word);
const [FIRST_CHOICE, CHOICES, COST] = [
  Row.fields.firstChoice.word,
  Row.fields.choices.word,
  Row.fields.cost.word,
];
const [THRESHOLD, NODES] = [Choice.fields.threshold.word, Choice.fields.nodes.word];

const toUniform = (bits: number) => ((bits >>> 9) + 0.5) / 8388608;

/** Gives a function that writes the length and energy of `count` paths of realization 1. */
export function plainSampler({ geometry, materials }: Venue, plan: Plan, share: Share) {
  const { nodes, packets, skin, facets } = geometry;
  const children = new Int32Array(nodes.buffer);
  const indices = new Int32Array(packets.buffer);
  const [gammaMeans, gammaSds, captures, transmittances] = [
    materials.map(({ gamma }) => gamma.mean),
    materials.map(({ gamma }) => gamma.sd),
    materials.map(({ capture }) => capture),
    materials.map(({ transmittance }) => transmittance),
  ].map((values) => Float32Array.from(values));
  const chain = share.chain as Uint32Array;
  const chainFloats = new Float32Array(chain.buffer);
  const header = new Records(Chain, chain.buffer as ArrayBuffer);
  const [nodeCount, pairs, rows] = (['nodeCount', 'pairs', 'rows'] as const).map((name) =>
    header.get(0, name),
  );
  const { order } = share;
  const [driftX, driftY, driftZ] = share.drift;
  const perSquare = 0.5 / plan.sigma ** 2;
  const points = new Float64Array(4 * (order + 2));
  const faces = new Float64Array(4 * (order + 2));
  const bounced = new Int32Array(order + 2);
  const stack = new Int32Array(96);
  const found = new Int32Array(64);
  const passes = new Int32Array(64);
  const stream = new Int32Array(2);
  const energy = new Float64Array(1);
  let passCount = 0;
  points.set(plan.tx);
  points.set(plan.rx, 4 * order + 4);

  const bitsAt = (place: number, lane: number) =>
    hash(hash((stream[0] + Math.imul(4 * place + lane, 0x9e3779b9)) | 0) ^ stream[1]);
  const rowsDot = (at: number, x: number, y: number, z: number) =>
    packets[at] * x + packets[at + 4] * y + packets[at + 8] * z;
  const heightOf = (face: number, at: number) =>
    faces[face] * points[at] +
    faces[face + 1] * points[at + 1] +
    faces[face + 2] * points[at + 2] +
    faces[face + 3];
  const lifted = (at: number) => points[at] + faces[at] * 0.125 * skin;

  function holds(slot: number, x: number, y: number, z: number): boolean {
    const u = rowsDot(slot + 16, x, y, z) + packets[slot + 28];
    const v = rowsDot(slot + 32, x, y, z) + packets[slot + 44];
    return u >= 0 && v >= 0 && u <= 1 && v <= 1 && u + v <= packets[slot + 48];
  }

  /** Lists in `found` the facets that a segment passes through, the top one of each plane. */
  function findCrossings(ax: number, ay: number, az: number, bx: number, by: number, bz: number): number {
    const ix = 1 / (bx - ax || 1e-20);
    const iy = 1 / (by - ay || 1e-20);
    const iz = 1 / (bz - az || 1e-20);
    const nearX = ix < 0 ? 4 : 0;
    const nearY = iy < 0 ? 12 : 8;
    const nearZ = iz < 0 ? 20 : 16;
    let count = 0;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const child = stack[--top];
      if (child >= 0) {
        for (let at = 32 * child; at < 32 * child + 4; at++) {
          const enter = Math.max(
            0,
            (nodes[at + nearX] - ax) * ix,
            (nodes[at + nearY] - ay) * iy,
            (nodes[at + nearZ] - az) * iz,
          );
          const leave = Math.min(
            1,
            (nodes[at + (nearX ^ 4)] - ax) * ix,
            (nodes[at + (nearY ^ 4)] - ay) * iy,
            (nodes[at + (nearZ ^ 4)] - az) * iz,
          );
          if (enter <= leave) stack[top++] = children[at + 24];
        }
        continue;
      }
      for (let slot = 64 * ~child; slot < 64 * ~child + 4; slot++) {
        const before = rowsDot(slot, ax, ay, az) - packets[slot + 12];
        const after = rowsDot(slot, bx, by, bz) - packets[slot + 12];
        if (before * after >= 0) continue;
        const t = before / (before - after);
        if (!holds(slot, ax + t * (bx - ax), ay + t * (by - ay), az + t * (bz - az))) continue;
        let place = 0;
        while (place < count && indices[found[place] + 56] !== indices[slot + 56]) place++;
        if (place === count) found[count++] = slot;
        else if (indices[slot + 52] > indices[found[place] + 52]) found[place] = slot;
      }
    }
    return count;
  }

  function getsThrough(hop: number): boolean {
    const at = 4 * hop;
    const count = findCrossings(
      lifted(at),
      lifted(at + 1),
      lifted(at + 2),
      lifted(at + 4),
      lifted(at + 5),
      lifted(at + 6),
    );
    for (let i = 0; i < count; i++) {
      const slot = found[i];
      const transmittance = transmittances[facets.material[indices[slot + 52]]];
      if (transmittance === 0) return false;
      energy[0] *= transmittance;
      const side = rowsDot(slot, points[at], points[at + 1], points[at + 2]) < packets[slot + 12] ? 1 : 0;
      const pass = combine(combine(facets.object[indices[slot + 52]], indices[slot + 56]), side) | 0;
      for (let j = 0; j < passCount; j++) if (passes[j] === pass) return false;
      passes[passCount++] = pass;
    }
    return true;
  }

  /** The material under the point at `at`, by a short segment through its plane; or -1. */
  function materialAt(at: number): number {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    const dx = faces[at] * skin;
    const dy = faces[at + 1] * skin;
    const dz = faces[at + 2] * skin;
    return findCrossings(x - dx, y - dy, z - dz, x + dx, y + dy, z + dz) > 0
      ? facets.material[indices[found[0] + 52]]
      : -1;
  }

  function excess(at: number, pair: number): number {
    const x = points[at] - points[at - 4] - driftX;
    const y = points[at + 1] - points[at - 3] - driftY;
    const z = points[at + 2] - points[at - 2] - driftZ;
    return (x * x + y * y + z * z) * perSquare - chainFloats[pair];
  }

  function propose(): boolean {
    let budget = -Math.log(toUniform(bitsAt(64, 0)));
    let node = 0;
    let row = rows + 2 * ROW_WORDS * nodeCount * order;
    for (let j = 1, at = 4; j <= order; j++, at += 4) {
      if (chain[row + CHOICES] === 0) return false;
      const entry =
        chain[row + FIRST_CHOICE] + CHOICE_WORDS * (((bitsAt(j, 0) / 2 ** 32) * chain[row + CHOICES]) | 0);
      const next = (chain[entry + NODES] >>> (bitsAt(j, 1) >= chain[entry + THRESHOLD] ? 16 : 0)) & 0xffff;
      const patch = CHAIN_WORDS + PATCH_WORDS * next;
      const u = toUniform(bitsAt(j, 2));
      const v = toUniform(bitsAt(j, 3));
      for (let k = 0; k < 3; k++)
        points[at + k] =
          chainFloats[patch + CORNER + k] +
          u * chainFloats[patch + FIRST + k] +
          v * chainFloats[patch + SECOND + k];
      const pair = pairs + node * nodeCount + next;
      if ((budget -= excess(at, pair)) < 0) return false;
      for (let k = 0; k < 4; k++) faces[at + k] = chainFloats[patch + EQUATION + k];
      bounced[j] = chain[patch + MATERIAL];
      if (bounced[j] < 0) {
        if ((bounced[j] = materialAt(at)) < 0) return false;
        budget += Math.log(captures[bounced[j]] / chainFloats[patch + CAPTURE]);
      }
      const height = heightOf(at, at - 4);
      if (Math.abs(height) <= skin / 2 || (j > 1 && heightOf(at - 4, at) <= skin / 2)) return false;
      if (height < 0) for (let k = 0; k < 4; k++) faces[at + k] = -faces[at + k];
      node = next;
      row = rows + ROW_WORDS * (2 * (nodeCount * (order - j) + node) + (height < 0 ? 1 : 0));
      if (chain[pair] & EITHER_SIDE) budget -= chainFloats[row + COST];
      if (budget < 0 || !(chain[pair] & CLEAR || getsThrough(j - 1))) return false;
    }
    const last = pairs + node * nodeCount + RECEIVER;
    if (budget < excess(4 * order + 4, last) || heightOf(4 * order, 4 * order + 4) <= skin / 2) return false;
    return (chain[last] & CLEAR) !== 0 || getsThrough(order);
  }

  return (count: number, out: Float32Array): void => {
    const orderKey = combine(combine(plan.key, 1), order);
    for (let path = 0; path < count; path++) {
      const pathKey = combine(orderKey, path);
      let attempt = 0;
      do {
        stream[0] = combine(pathKey, attempt);
        stream[1] = orderKey + Math.imul(attempt++, 0x9e3779b9);
        energy[0] = 1;
        passCount = 0;
      } while (!propose());
      let length = 0;
      for (let at = 4; at < points.length; at += 4)
        length += Math.sqrt(
          (points[at] - points[at - 4]) ** 2 +
            (points[at + 1] - points[at - 3]) ** 2 +
            (points[at + 2] - points[at - 2]) ** 2,
        );
      for (let j = 1; j <= order; j++) {
        const normal =
          Math.sqrt(-2 * Math.log(toUniform(bitsAt(65 + j, 0)))) *
          Math.cos(2 * Math.PI * toUniform(bitsAt(65 + j, 1)));
        energy[0] *= Math.min(1, Math.max(0, gammaMeans[bounced[j]] + gammaSds[bounced[j]] * normal));
      }
      out[2 * path] = length;
      out[2 * path + 1] = energy[0];
    }
  };
}
