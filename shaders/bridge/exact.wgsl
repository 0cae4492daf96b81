// The exact sampler's walk over patches: the twin of kernels/bridge/exact.ts.
// src/models/bridge/exact/tables.ts describes the tables.

const RECEIVER = 1u;
const CLEAR = 1u;
const EITHER_SIDE = 2u;
const MIXED = -1;
const CLUSTER = -2;

fn chainVector(at: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(chain[at], chain[at + 1u], chain[at + 2u]));
}

fn fragmentVector(at: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(fragments[at], fragments[at + 1u], fragments[at + 2u]));
}

// The point of a corner and two edges at the third and fourth of `uniforms`.
fn pointOn(corner: vec3f, first: vec3f, second: vec3f, uniforms: vec4f) -> vec4f {
  return vec4f(corner + (first * uniforms.z + second * uniforms.w), 1.0);
}

// One of a cluster's fragments, by area and capture.
fn pickFragment(piece: u32, bits: u32) -> u32 {
  let sought = chain[piece + 2u] + toIndex(bits, chain[piece + 3u]);
  var low = chain[piece];
  var high = chain[piece + 1u];
  while (high - low > 1u) {
    let middle = (low + high) >> 1u;
    if (fragments[12u * middle + 3u] <= sought) { low = middle; } else { high = middle; }
  }
  return 12u * low;
}

// How far a hop's exponent is above the least that its two patches allow.
fn excess(start: vec4f, end: vec4f, pair: u32) -> f32 {
  let hop = end - start - job.drift;
  return dot(hop, hop) * (0.5 / (job.sigma * job.sigma)) - bitcast<f32>(pair & ~3u);
}

// Where a walk over the patches has got to: its node, that node's row of choices, and the last hop's pair.
struct Walk {
  node: u32,
  choice: u32,
  pair: u32,
  budget: f32,
}

// Chooses bounce `j`. False if the path fails there.
fn stepOn(j: u32, walk: ptr<function, Walk>) -> bool {
  let choices = chain[(*walk).choice + 1u];
  if (choices == 0u) { return false; }
  let bits = bitsAt(j);
  let entry = chain[(*walk).choice] + 2u * toIndex(bits.x, choices);
  let next = (chain[entry + 1u] >> select(0u, 16u, bits.y >= chain[entry])) & 0xffffu;
  let piece = 4u + 16u * next;
  var uniforms = toUniforms(bits);
  var material = bitcast<i32>(chain[piece + 7u]);
  var equation = vec4f(chainVector(piece + 12u), bitcast<f32>(chain[piece + 15u]));
  var point = pointOn(chainVector(piece), chainVector(piece + 4u), chainVector(piece + 8u), uniforms);
  var facet = 0u;
  if (HAS_FRAGMENTS && material == CLUSTER) {
    let at = pickFragment(piece, hash(bits.y));
    if (uniforms.z + uniforms.w > bitcast<f32>(fragments[at + 11u])) { uniforms = 1.0 - uniforms; }
    point = pointOn(fragmentVector(at), fragmentVector(at + 4u), fragmentVector(at + 8u), uniforms);
    facet = fragments[at + 7u];
  }
  (*walk).pair = chain[chain[1] + (*walk).node * chain[0] + next];
  (*walk).budget -= excess(points[j - 1u], point, (*walk).pair);
  if ((*walk).budget < 0.0) { return false; }
  if (material < 0) {
    let slot = nearestSurface(point.xyz, -1.0, 0.5 * scene.skin, trueEdges());
    if (slot == 0u) { return false; }
    if (material == MIXED) {
      let share = materials[materialOf(slot)].capture / bitcast<f32>(chain[piece + 3u]);
      if (share == 0.0 || planeOf(slot) != chain[piece + 11u]) { return false; }
      (*walk).budget += logarithms(vec4f(share)).x;
    } else if (facetOf(slot) != facet) {
      return false;
    }
    material = i32(materialOf(slot));
    equation = equationOf(slot);
  }
  let side = addBounce(j, point, equation, u32(material));
  if (side < 0) { return false; }
  (*walk).node = next;
  (*walk).choice = chain[2] + 3u * (2u * (chain[0] * (job.order - j) + next) + u32(side));
  if (((*walk).pair & EITHER_SIDE) != 0u) { (*walk).budget -= bitcast<f32>(chain[(*walk).choice + 2u]); }
  return true;
}

fn arrive(walk: ptr<function, Walk>) -> bool {
  (*walk).pair = chain[chain[1] + (*walk).node * chain[0] + RECEIVER];
  (*walk).budget -= excess(points[job.order], job.receiver, (*walk).pair);
  return staysInFront(job.order, job.receiver);
}

// Proposes a path under the patches' bound, and accepts it with the density over that bound. The accept step is
// one exponential budget, which every factor's shortfall is taken from, so a path can fail early.
fn proposeExact() -> bool {
  let budget = -logarithms(toUniforms(bitsAt(BUDGET_PLACE))).x;
  var walk = Walk(0u, chain[2] + 6u * chain[0] * job.order, 0u, budget);
  // The last hop is in the loop too, since a shader holds a copy of the traversal for every call of it.
  for (var hop = 0u; hop <= job.order; hop++) {
    var goesOn: bool;
    if (hop < job.order) { goesOn = stepOn(hop + 1u, &walk); } else { goesOn = arrive(&walk); }
    if (!goesOn || walk.budget < 0.0 || !((walk.pair & CLEAR) != 0u || getsThrough(hop))) { return false; }
  }
  return true;
}
