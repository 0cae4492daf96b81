// The path in hand, and the rules that it must obey: the twin of kernels/bridge/path.ts.

var<private> points: array<vec4f, MOST_POINTS>;
// Each bounce's plane, turned to face the side that the path is on. Zero at the antennas.
var<private> faces: array<vec4f, MOST_POINTS>;
var<private> bounceMaterials: array<u32, MOST_POINTS>;
var<private> passes: array<u32, MOST_PASSES>;
// Bit j is set when nothing can lie between points j and j + 1.
var<private> clearHops: u32;

fn beginPath() {
  points[0] = job.transmitter;
  points[job.order + 1u] = job.receiver;
  clearHops = 0u;
}

fn markClear(hop: u32, isClear: u32) {
  clearHops |= isClear << hop;
}

// Rule (a), for a point that follows bounce `index`.
fn staysInFront(index: u32, point: vec4f) -> bool {
  return index == 0u || dot(faces[index], point) > 0.5 * scene.skin;
}

// Adds a bounce. Gives the side that it is on, 0 above its plane and 1 below, or -1 if it breaks rule (a).
fn addBounce(index: u32, point: vec4f, equation: vec4f, material: u32) -> i32 {
  let height = dot(equation, points[index - 1u]);
  if (abs(height) <= 0.5 * scene.skin || !staysInFront(index - 1u, point)) { return -1; }
  points[index] = point;
  bounceMaterials[index] = material;
  faces[index] = equation * sign(height);
  return i32(height < 0.0);
}

// A bounce raised just off its surface, so that the hops join into a line that no wall lets through.
fn liftedPoint(index: u32) -> vec3f {
  return points[index].xyz + faces[index].xyz * (0.125 * scene.skin);
}

fn holdsAntenna(slot: u32, hop: u32) -> bool {
  let equation = equationOf(slot);
  if (hop == 0u && abs(dot(equation, job.transmitter)) <= 0.5 * scene.skin) { return true; }
  return hop == job.order && abs(dot(equation, job.receiver)) <= 0.5 * scene.skin;
}

// Rules (b) and (c): the share of the energy that the surfaces on the way let through, or -1.
fn transmission() -> f32 {
  var energy = 1.0;
  var passCount = 0u;
  for (var hop = 0u; hop <= job.order; hop++) {
    if (((clearHops >> hop) & 1u) != 0u) { continue; }
    let start = liftedPoint(hop);
    let count = findCrossings(start, liftedPoint(hop + 1u), 0.0);
    if (count == MOST_CROSSINGS) { return -1.0; }
    for (var i = 0u; i < count; i++) {
      let slot = crossings[i];
      if (holdsAntenna(slot, hop)) { continue; }
      let transmittance = materials[materialOf(slot)].transmittance;
      if (transmittance == 0.0 || passCount == MOST_PASSES) { return -1.0; }
      energy *= transmittance;
      let side = u32(dot(equationOf(slot), vec4f(start, 1.0)) < 0.0);
      let key = combine(combine(objects[facetOf(slot)], planeOf(slot)), side);
      for (var j = 0u; j < passCount; j++) {
        if (passes[j] == key) { return -1.0; }
      }
      passes[passCount] = key;
      passCount++;
    }
  }
  return energy;
}

// The product of the bounces' γ.
fn reflection() -> f32 {
  var energy = 1.0;
  var normals: vec4f;
  for (var j = 0u; j < job.order; j++) {
    if ((j & 3u) == 0u) { normals = normalsAt(GAMMA_PLACE + (j >> 2u)); }
    let material = materials[bounceMaterials[j + 1u]];
    energy *= saturate(material.gammaMean + material.gammaSd * normals[j & 3u]);
  }
  return energy;
}

fn pathLength() -> f32 {
  var sum = 0.0;
  for (var hop = 0u; hop <= job.order; hop++) { sum += distance(points[hop + 1u], points[hop]); }
  return sum;
}
