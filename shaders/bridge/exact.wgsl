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

// Proposes a path under the patches' bound, and accepts it with the density over that bound. The accept step is
// one exponential budget, which every factor's shortfall is taken from, so a path can fail early.
fn proposeExact() -> bool {
  let nodeCount = chain[0];
  let pairs = chain[1];
  let rows = chain[2];
  var budget = -logarithms(toUniforms(bitsAt(BUDGET_PLACE))).x;
  var node = 0u;
  var choice = rows + 6u * nodeCount * job.order;
  for (var j = 1u; j <= job.order; j++) {
    let choices = chain[choice + 1u];
    if (choices == 0u) { return false; }
    let bits = bitsAt(j);
    let entry = chain[choice] + 2u * toIndex(bits.x, choices);
    let next = (chain[entry + 1u] >> select(0u, 16u, bits.y >= chain[entry])) & 0xffffu;
    let piece = 4u + 16u * next;
    var uniforms = toUniforms(bits);
    var material = bitcast<i32>(chain[piece + 7u]);
    var equation = vec4f(chainVector(piece + 12u), bitcast<f32>(chain[piece + 15u]));
    var point: vec4f;
    var facet = 0u;
    if (material == CLUSTER) {
      let at = pickFragment(piece, hash(bits.y));
      if (uniforms.z + uniforms.w > bitcast<f32>(fragments[at + 11u])) { uniforms = 1.0 - uniforms; }
      point = pointOn(fragmentVector(at), fragmentVector(at + 4u), fragmentVector(at + 8u), uniforms);
      facet = fragments[at + 7u];
    } else {
      point = pointOn(chainVector(piece), chainVector(piece + 4u), chainVector(piece + 8u), uniforms);
    }
    let pair = chain[pairs + node * nodeCount + next];
    budget -= excess(points[j - 1u], point, pair);
    if (budget < 0.0) { return false; }
    if (material < 0) {
      let slot = nearestSurface(point.xyz, -1.0, 0.5 * scene.skin, trueEdges());
      if (slot == 0u) { return false; }
      if (material == MIXED) {
        let share = materials[materialOf(slot)].capture / bitcast<f32>(chain[piece + 3u]);
        if (share == 0.0 || planeOf(slot) != chain[piece + 11u]) { return false; }
        budget += logarithms(vec4f(share)).x;
      } else if (facetOf(slot) != facet) {
        return false;
      }
      material = i32(materialOf(slot));
      equation = equationOf(slot);
    }
    let side = addBounce(j, point, equation, u32(material));
    if (side < 0) { return false; }
    markClear(j - 1u, pair & CLEAR);
    node = next;
    choice = rows + 3u * (2u * (nodeCount * (job.order - j) + node) + u32(side));
    if ((pair & EITHER_SIDE) != 0u) { budget -= bitcast<f32>(chain[choice + 2u]); }
  }
  let last = chain[pairs + node * nodeCount + RECEIVER];
  markClear(job.order, last & CLEAR);
  return budget >= excess(points[job.order], job.receiver, last) && staysInFront(job.order, job.receiver);
}
