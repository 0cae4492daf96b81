// The exact sampler's walk over patches: the twin of shaders/bridge/exact.wgsl.
// src/models/bridge/exact/tables.ts describes the tables.
import { facetOf, materialOf, planeOf, skin } from '../geometry';
import { hash } from '../random';
import { add, allZ, dot, mul, splat, sub, wOf, xOf, zOf } from '../vector';
import { captureOf, chain, drift, fragments, order, receiver, sigma } from './job';
import { addBounce, getsThrough, pointAt, staysInFront } from './path';
import { bitsAt, BUDGET_PLACE, logarithms, toIndex, toUniforms } from './stream';
import { equationOf, nearestSurface, trueEdges } from './surface';

const RECEIVER: u32 = 1;
const CLEAR: u32 = 1;
const EITHER_SIDE: u32 = 2;
const MIXED = -1;
const CLUSTER = -2;

function wordAt(index: u32): u32 {
  return load<u32>(chain + 4 * index);
}

function logarithm(x: f32): f32 {
  return xOf(logarithms(splat(x)));
}

/** The point of a corner and two edges at the third and fourth of `uniforms`. */
function pointOn(shape: usize, uniforms: v128): v128 {
  const v = v128.shuffle<f32>(uniforms, uniforms, 3, 3, 3, 3);
  const keep = i32x4(-1, -1, -1, 0);
  const first = mul(v128.and(v128.load(shape, 16), keep), allZ(uniforms));
  const second = mul(v128.and(v128.load(shape, 32), keep), v);
  return add(f32x4.replace_lane(v128.load(shape), 3, 1), add(first, second));
}

/** One of a cluster's fragments, by area and capture. */
function pickFragment(patch: usize, bits: u32): usize {
  const target = load<u32>(patch, 8) + toIndex(bits, load<u32>(patch, 12));
  let low = load<u32>(patch);
  let high = load<u32>(patch, 4);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (load<u32>(fragments + 48 * middle, 12) <= target) low = middle;
    else high = middle;
  }
  return fragments + 48 * low;
}

/** How far a hop's exponent is above the least that its two patches allow. */
function excess(from: v128, to: v128, pair: u32): f32 {
  const step = sub(sub(to, from), drift());
  return dot(step, step) * (0.5 / (sigma * sigma)) - reinterpret<f32>(pair & ~3);
}

/**
 * Proposes a path under the patches' bound, and accepts it with the density over that bound. The accept step is
 * one exponential budget, which every factor's shortfall is taken from, so a path can fail early.
 */
export function proposeExact(): bool {
  const nodeCount = wordAt(0);
  const pairs = wordAt(1);
  const rows = wordAt(2);
  let nextBits = bitsAt(1);
  let budget = -xOf(logarithms(toUniforms(bitsAt(BUDGET_PLACE))));
  let node: u32 = 0;
  let row = rows + 6 * nodeCount * order;
  for (let j = 1; j <= order; j++) {
    const choices = wordAt(row + 1);
    if (choices == 0) return false;
    const bits = nextBits;
    // Started early, since a mispredicted branch would otherwise wait for the whole hash.
    if (j < order) nextBits = bitsAt(j + 1);
    const coin = <u32>i32x4.extract_lane(bits, 1);
    const entry = wordAt(row) + 2 * toIndex(i32x4.extract_lane(bits, 0), choices);
    const next = <u32>load<u16>(chain + 4 * entry + 2 * <u32>(coin >= wordAt(entry)), 4);
    const patch = chain + 16 + 64 * next;
    let uniforms = toUniforms(bits);
    let material = load<i32>(patch, 28);
    let equation = v128.load(patch, 48);
    let shape = patch;
    if (material == CLUSTER) {
      shape = pickFragment(patch, hash(coin));
      if (zOf(uniforms) + wOf(uniforms) > load<f32>(shape, 44)) uniforms = sub(splat(1), uniforms);
    }
    const point = pointOn(shape, uniforms);
    const pair = wordAt(pairs + node * nodeCount + next);
    budget -= excess(pointAt(j - 1), point, pair);
    if (budget < 0) return false;
    if (material < 0) {
      const slot = nearestSurface(point, -1, 0.5 * skin, trueEdges());
      if (!slot) return false;
      if (material == MIXED) {
        const share = captureOf(materialOf(slot)) / load<f32>(patch, 12);
        if (share == 0 || planeOf(slot) != load<i32>(patch, 44)) return false;
        budget += logarithm(share);
      } else if (facetOf(slot) != load<i32>(shape, 28)) return false;
      material = materialOf(slot);
      equation = equationOf(slot);
    }
    const side = addBounce(j, point, equation, material);
    if (side < 0) return false;
    node = next;
    row = rows + 3 * (2 * (nodeCount * (order - j) + node) + side);
    if (pair & EITHER_SIDE) budget -= reinterpret<f32>(wordAt(row + 2));
    if (budget < 0 || !((pair & CLEAR) != 0 || getsThrough(j - 1))) return false;
  }
  const last = wordAt(pairs + node * nodeCount + RECEIVER);
  if (budget < excess(pointAt(order), receiver(), last) || !staysInFront(order, receiver())) return false;
  return (last & CLEAR) != 0 || getsThrough(order);
}
