// Free bridges, and the paper's rejection sampler: the twin of kernels/bridge/free.ts.

fn stepAt(place: u32) -> vec4f {
  return vec4f(normalsAt(place).xyz, 0.0);
}

// Draws the whole process, then pins it (eq. 1).
fn pinProcess() {
  var state = vec4f(0.0);
  var value = state;
  for (var j = 1u; j <= job.order + 1u; j++) {
    state = state * job.decay + stepAt(j) * job.spread;
    let time = vec4f(vec3f(f32(j)), 0.0);
    value = select(state, (state * state - time) * 0.5, job.processKind == MULTIPLICATIVE) * job.sigma;
    if (j <= job.order) { points[j] = value; }
  }
  let gap = job.receiver - job.transmitter - value;
  for (var j = 1u; j <= job.order; j++) {
    points[j] = job.transmitter + points[j] + gap * (f32(j) / f32(job.order + 1u));
  }
}

// The same law for Brownian motion a point at a time, so that a candidate can fail at its first.
fn nextBrownian(index: u32, previous: vec4f) -> vec4f {
  let share = 1.0 / f32(job.order + 2u - index);
  return previous + (job.receiver - previous) * share + stepAt(index) * (job.sigma * sqrt(1.0 - share));
}

// The nearest surface that catches a point, or 0.
fn catchingSurface(point: vec3f) -> u32 {
  var slot = 0u;
  var beyond = -1.0;
  loop {
    slot = nearestSurface(point, beyond, job.reach, trueEdges(), false);
    if (slot == 0u || surfaceDistance < job.tolerance * materials[materialOf(slot)].capture) { break; }
    beyond = surfaceDistance;
  }
  return slot;
}

fn proposeFree() -> bool {
  if (job.processKind != BROWNIAN) { pinProcess(); }
  var point = job.transmitter;
  for (var j = 1u; j <= job.order; j++) {
    if (job.processKind == BROWNIAN) { point = nextBrownian(j, point); } else { point = points[j]; }
    if (SAMPLER == FREE) {
      points[j] = point;
      continue;
    }
    let slot = catchingSurface(point.xyz);
    if (slot == 0u || (HAS_SOLIDS && isBehind(slot, points[j - 1u]))) { return false; }
    let equation = equationOf(slot);
    let foot = point - vec4f(equation.xyz, 0.0) * dot(equation, point);
    if (addBounce(j, foot, equation, materialOf(slot)) < 0) { return false; }
  }
  if (SAMPLER == FREE) { return true; }
  if (!staysInFront(job.order, job.receiver)) { return false; }
  for (var hop = 0u; hop <= job.order; hop++) {
    if (!getsThrough(hop)) { return false; }
  }
  return true;
}
