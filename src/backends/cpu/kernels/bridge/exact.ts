// The exact sampler's walk over patches: the twin of shaders/bridge/exact.wgsl.
import { facetOf, materialOf, planeOf, skin } from '../geometry';
import { hash } from '../random';
import { add, allZ, dot, mul, splat, sub, wOf, xOf, zOf } from '../vector';
import {
  Chain,
  Choice,
  CLEAR,
  CLUSTER,
  EITHER_SIDE,
  Fragment,
  MIXED,
  Patch,
  RECEIVER,
  Row,
} from './generated';
import { chain, drift, finishOf, fragments, order, receiver, sigma } from './job';
import { addBounce, getsThrough, pointAt, staysInFront } from './path';
import { bitsAt, BUDGET_PLACE, logarithms, toIndex, toUniforms } from './stream';
import { equationOf, isBehind, nearestSurface, trueEdges } from './surface';

function pairOf(from: u32, to: u32): u32 {
  const header = changetype<Chain>(chain);
  return load<u32>(chain + 4 * (header.pairs + from * header.nodeCount + to));
}

function rowOf(layer: u32, node: u32, side: u32): Row {
  const header = changetype<Chain>(chain);
  return changetype<Row>(
    chain + 4 * header.rows + Row.BYTES * (2 * (header.nodeCount * layer + node) + side),
  );
}

function fragmentAt(index: u32): Fragment {
  return changetype<Fragment>(fragments + Fragment.BYTES * index);
}

function logarithm(x: f32): f32 {
  return xOf(logarithms(splat(x)));
}

/** The point of a corner and two edges at the third and fourth of `uniforms`. */
function pointOn(corner: v128, first: v128, second: v128, uniforms: v128): v128 {
  const v = v128.shuffle<f32>(uniforms, uniforms, 3, 3, 3, 3);
  return add(f32x4.replace_lane(corner, 3, 1), add(mul(first, allZ(uniforms)), mul(second, v)));
}

/** One of a cluster's fragments, by area and capture. */
function pickFragment(patch: Patch, bits: u32): Fragment {
  const target = patch.weightBefore + toIndex(bits, patch.weight);
  let low = patch.firstFragment;
  let high = patch.endFragment;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (fragmentAt(middle).weightBefore <= target) low = middle;
    else high = middle;
  }
  return fragmentAt(low);
}

/** How far a hop's exponent is above the least that its two patches allow. */
function excess(from: v128, to: v128, pair: u32): f32 {
  const step = sub(sub(to, from), drift());
  return dot(step, step) * (0.5 / (sigma * sigma)) - reinterpret<f32>(pair & ~(CLEAR | EITHER_SIDE));
}

/**
 * Proposes a path under the patches' bound, and accepts it with the density over that bound. The accept step is
 * one exponential budget, which every factor's shortfall is taken from, so a path can fail early.
 */
export function proposeExact(): bool {
  let nextBits = bitsAt(1);
  let budget = -xOf(logarithms(toUniforms(bitsAt(BUDGET_PLACE))));
  let node: u32 = 0;
  let row = rowOf(order, 0, 0);
  for (let j = 1; j <= order; j++) {
    if (row.choices == 0) return false;
    const bits = nextBits;
    // Started early, since a mispredicted branch would otherwise wait for the whole hash.
    if (j < order) nextBits = bitsAt(j + 1);
    const coin = <u32>i32x4.extract_lane(bits, 1);
    const column = toIndex(i32x4.extract_lane(bits, 0), row.choices);
    const choice = changetype<Choice>(chain + 4 * row.firstChoice + Choice.BYTES * column);
    const next = (choice.nodes >> ((<u32>(coin >= choice.threshold)) << 4)) & 0xffff;
    const patch = changetype<Patch>(chain + Chain.BYTES + Patch.BYTES * next);
    let uniforms = toUniforms(bits);
    let material = patch.material;
    let equation = patch.equation;
    let point = pointOn(patch.corner, patch.first, patch.second, uniforms);
    let facet = 0;
    if (material == CLUSTER) {
      const fragment = pickFragment(patch, hash(coin));
      if (zOf(uniforms) + wOf(uniforms) > fragment.limit) uniforms = sub(splat(1), uniforms);
      point = pointOn(fragment.corner, fragment.first, fragment.second, uniforms);
      facet = fragment.facet;
    }
    const pair = pairOf(node, next);
    budget -= excess(pointAt(j - 1), point, pair);
    if (budget < 0) return false;
    if (material < 0) {
      const slot = nearestSurface(point, -1, 0.5 * skin, trueEdges());
      if (!slot || isBehind(slot, pointAt(j - 1))) return false;
      if (material == MIXED) {
        const share = finishOf(materialOf(slot)).capture / patch.capture;
        if (share == 0 || planeOf(slot) != <i32>patch.plane) return false;
        budget += logarithm(share);
      } else if (facetOf(slot) != facet) return false;
      material = materialOf(slot);
      equation = equationOf(slot);
    }
    const side = addBounce(j, point, equation, material);
    if (side < 0) return false;
    node = next;
    row = rowOf(order - j, node, side);
    if (pair & EITHER_SIDE) budget -= row.cost;
    if (budget < 0 || !((pair & CLEAR) != 0 || getsThrough(j - 1))) return false;
  }
  const last = pairOf(node, RECEIVER);
  if (budget < excess(pointAt(order), receiver(), last) || !staysInFront(order, receiver())) return false;
  return (last & CLEAR) != 0 || getsThrough(order);
}
