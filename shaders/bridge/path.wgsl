// The path in hand, and the rules that it must obey: the twin of kernels/bridge/path.ts.

// A hop that ends exactly on another plane crosses it. Otherwise a bounce in a corner could slip through a wall.
const TOUCHING = -1e-20;
// Every hop touches the zero plane of an unused lane, and WGSL does not promise the NaN that would drop it.
const NO_FACET = 0xffffffffu;

var<private> points: array<vec4f, MOST_POINTS>;
// Each bounce's plane, turned to face the side that the path is on. Zero at the antennas.
var<private> faces: array<vec4f, MOST_POINTS>;
var<private> bounceMaterials: array<u32, MOST_POINTS>;
var<private> passes: array<u32, MOST_PASSES>;
var<private> passCount: u32;
// The share of the energy that the surfaces passed so far let through.
var<private> passedEnergy: f32;

fn beginPath() {
  points[0] = job.transmitter;
  points[job.order + 1u] = job.receiver;
  passedEnergy = 1.0;
  passCount = 0u;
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

// Rules (b) and (c), for the hop that leaves point `hop`. Hops must be given in their order.
fn getsThrough(hop: u32) -> bool {
  let start = liftedPoint(hop);
  let end = liftedPoint(hop + 1u);
  let count = findCrossings(start, end, TOUCHING);
  for (var i = 0u; i < count; i++) {
    if (facetOf(crossings[i]) == NO_FACET || holdsAntenna(crossings[i], hop)) { continue; }
    if (MOST_PASSES == 1u || materials[materialOf(crossings[i])].transmittance == 0.0) { return false; }
    let slot = crossedSurface(crossings[i], start, end);
    let transmittance = materials[materialOf(slot)].transmittance;
    if (transmittance == 0.0 || passCount == MOST_PASSES) { return false; }
    passedEnergy *= transmittance;
    let side = u32(dot(equationOf(slot), vec4f(start, 1.0)) < 0.0);
    let key = combine(combine(objects[facetOf(slot)], planeOf(slot)), side);
    for (var j = 0u; j < passCount; j++) {
      if (passes[j] == key) { return false; }
    }
    passes[passCount] = key;
    passCount++;
  }
  return count < MOST_CROSSINGS;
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
