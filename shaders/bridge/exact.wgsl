// The exact sampler's walk over patches: the twin of kernels/bridge/exact.ts.

fn pairOf(start: u32, end: u32) -> u32 {
  let header = readChain(0u);
  return chain[header.pairs + start * header.nodeCount + end];
}

fn rowOf(layer: u32, node: u32, side: u32) -> Row {
  let header = readChain(0u);
  return readRow(header.rows + ROW_WORDS * (2u * (header.nodeCount * layer + node) + side));
}

// The point of a corner and two edges at the third and fourth of `uniforms`.
fn pointOn(corner: vec3f, first: vec3f, second: vec3f, uniforms: vec4f) -> vec4f {
  return vec4f(corner + (first * uniforms.z + second * uniforms.w), 1.0);
}

// One of a cluster's fragments, by area and capture.
fn pickFragment(piece: Patch, bits: u32) -> Fragment {
  let sought = piece.weightBefore + toIndex(bits, piece.weight);
  var low = piece.firstFragment;
  var high = piece.endFragment;
  while (high - low > 1u) {
    let middle = (low + high) >> 1u;
    if (fragments[middle].weightBefore <= sought) { low = middle; } else { high = middle; }
  }
  return fragments[low];
}

// How far a hop's exponent is above the least that its two patches allow.
fn excess(start: vec4f, end: vec4f, pair: u32) -> f32 {
  let hop = end - start - job.drift;
  return dot(hop, hop) * (0.5 / (job.sigma * job.sigma)) - bitcast<f32>(pair & ~(CLEAR | EITHER_SIDE));
}

// Where a walk over the patches has got to: its node, that node's row of choices, and the last hop's pair.
struct Walk {
  node: u32,
  onward: Row,
  pair: u32,
  budget: f32,
}

// Chooses bounce `j`. False if the path fails there.
fn stepOn(j: u32, walk: ptr<function, Walk>) -> bool {
  if ((*walk).onward.choices == 0u) { return false; }
  let bits = bitsAt(j);
  let choice = readChoice((*walk).onward.firstChoice + CHOICE_WORDS * toIndex(bits.x, (*walk).onward.choices));
  let next = (choice.nodes >> select(0u, 16u, bits.y >= choice.threshold)) & 0xffffu;
  let piece = readPatch(CHAIN_WORDS + PATCH_WORDS * next);
  var uniforms = toUniforms(bits);
  var material = piece.material;
  var equation = piece.equation;
  var point = pointOn(piece.corner, piece.first, piece.second, uniforms);
  var facet = 0u;
  if (HAS_FRAGMENTS && material == CLUSTER) {
    let picked = pickFragment(piece, hash(bits.y));
    if (uniforms.z + uniforms.w > picked.limit) { uniforms = 1.0 - uniforms; }
    point = pointOn(picked.corner, picked.first, picked.second, uniforms);
    facet = picked.facet;
  }
  (*walk).pair = pairOf((*walk).node, next);
  (*walk).budget -= excess(points[j - 1u], point, (*walk).pair);
  if ((*walk).budget < 0.0) { return false; }
  if (material < 0) {
    let slot = nearestSurface(point.xyz, -1.0, 0.5 * scene.skin, trueEdges(), false);
    if (slot == 0u || (HAS_SOLIDS && isBehind(slot, points[j - 1u]))) { return false; }
    if (material == MIXED) {
      let share = materials[materialOf(slot)].capture / piece.capture;
      if (share == 0.0 || planeOf(slot) != piece.plane) { return false; }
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
  (*walk).onward = rowOf(job.order - j, next, u32(side));
  if (((*walk).pair & EITHER_SIDE) != 0u) { (*walk).budget -= (*walk).onward.cost; }
  return true;
}

fn arrive(walk: ptr<function, Walk>) -> bool {
  (*walk).pair = pairOf((*walk).node, RECEIVER);
  (*walk).budget -= excess(points[job.order], job.receiver, (*walk).pair);
  return staysInFront(job.order, job.receiver);
}

// Proposes a path under the patches' bound, and accepts it with the density over that bound. The accept step is
// one exponential budget, which every factor's shortfall is taken from, so a path can fail early.
fn proposeExact() -> bool {
  let budget = -logarithms(toUniforms(bitsAt(BUDGET_PLACE))).x;
  var walk = Walk(0u, rowOf(job.order, 0u, 0u), 0u, budget);
  // The last hop is in the loop too, since a shader holds a copy of the traversal for every call of it.
  for (var hop = 0u; hop <= job.order; hop++) {
    var goesOn: bool;
    if (hop < job.order) { goesOn = stepOn(hop + 1u, &walk); } else { goesOn = arrive(&walk); }
    if (!goesOn || walk.budget < 0.0 || !((walk.pair & CLEAR) != 0u || getsThrough(hop))) { return false; }
  }
  return true;
}
