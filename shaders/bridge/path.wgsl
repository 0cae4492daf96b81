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
fn liftedPoint(index: u32) -> vec4f {
  return vec4f(points[index].xyz + faces[index].xyz * (0.125 * scene.skin), 1.0);
}

fn holdsAntenna(slot: u32, hop: u32) -> bool {
  let equation = equationOf(slot);
  if (hop == 0u && abs(dot(equation, job.transmitter)) <= 0.5 * scene.skin) { return true; }
  return hop == job.order && abs(dot(equation, job.receiver)) <= 0.5 * scene.skin;
}

fn isInTheWay(slot: u32, hop: u32) -> bool {
  return facetOf(slot) != NO_FACET && !holdsAntenna(slot, hop);
}

// The last face of a solid that a hop crosses before `slot`, or before its end if that is 0. Gives 0 for none.
fn faceBefore(slot: u32, count: u32, start: vec4f, end: vec4f, hop: u32) -> u32 {
  var share = 2.0;
  if (slot != 0u) { share = crossingShare(slot, start, end); }
  var found = 0u;
  var latest = -1.0;
  for (var i = 0u; i < count; i++) {
    if (crossings[i] == slot || !isSolid(crossings[i]) || !isInTheWay(crossings[i], hop)) { continue; }
    let at = crossingShare(crossings[i], start, end);
    if (at >= share || at <= latest) { continue; }
    found = crossings[i];
    latest = at;
  }
  return found;
}

// Whether a hop pays for one of its crossings: a sheet, or the face by which it comes out of the air into solids.
// One that starts inside them pays on its way out.
fn isPaid(index: u32, count: u32, start: vec4f, end: vec4f, hop: u32) -> bool {
  let slot = crossings[index];
  if (!isSolid(slot)) { return true; }
  let before = faceBefore(slot, count, start, end, hop);
  return before == 0u || (isBehind(before, start) && !isBehind(slot, start));
}

// Rules (b) to (d), for the hop that leaves point `hop`. Hops must be given in their order.
fn getsThrough(hop: u32) -> bool {
  let start = liftedPoint(hop);
  let end = liftedPoint(hop + 1u);
  let count = findCrossings(start.xyz, end.xyz, TOUCHING);
  for (var i = 0u; i < count; i++) {
    if (!isInTheWay(crossings[i], hop)) { continue; }
    if (MOST_PASSES == 1u || materials[materialOf(crossings[i])].transmittance == 0.0) { return false; }
    if (HAS_SOLIDS && !isPaid(i, count, start, end, hop)) { continue; }
    let slot = crossedSurface(crossings[i], start, end);
    let transmittance = materials[materialOf(slot)].transmittance;
    if (transmittance == 0.0 || passCount == MOST_PASSES) { return false; }
    passedEnergy *= transmittance;
    let side = u32(dot(equationOf(slot), start) < 0.0);
    let key = combine(combine(objects[facetOf(slot)], planeOf(slot)), side);
    for (var j = 0u; j < passCount; j++) {
      if (passes[j] == key) { return false; }
    }
    passes[passCount] = key;
    passCount++;
  }
  if (!HAS_SOLIDS || MOST_PASSES == 1u || hop == job.order || passCount == 0u) { return count < MOST_CROSSINGS; }
  let last = faceBefore(0u, count, start, end, hop);
  // Leaving one solid may still leave the hop in another that touches it.
  return count < MOST_CROSSINGS && (last == 0u || (isBehind(last, start) && !isUnderSolid(end)));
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
