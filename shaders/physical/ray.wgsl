// The ray in hand, and what a surface does to it. The twin of kernels/physical/ray.ts, which explains it.

const OVERRUN = 1.0 / 32.0;
const MOST_STEPS = 400;
const GOLDEN = 0x9e3779b9u;
const UP = vec3f(0.0, 0.0, 1.0);

struct Ray {
  position: vec3f,
  direction: vec3f,
  basis: vec3f,
  field: vec4f,
  second: vec4f,
  normal: vec3f,
  travelled: f32,
  order: u32,
  hashes: vec3u,
  random: u32,
  slot: u32,
  span: f32,
  cosine: f32,
  coefficients: Coefficients,
  reflected: f32,
  passed: f32,
}

var<private> ray: Ray;

fn draw() -> f32 {
  ray.random += GOLDEN;
  return toUniform(hash(ray.random));
}

fn onSphere(z: f32, turns: f32) -> vec3f {
  // Sines are accurate only within half a turn of zero, and then only to 2^-11.
  let angle = 2.0 * PI * (turns - round(turns));
  return vec3f(sqrt(max(0.0, 1.0 - z * z)) * normalize(vec2f(cos(angle), sin(angle))), z);
}

fn aim(antenna: Antenna, direction: vec3f) {
  let horizontal = vec4f(sqrt(gain(antenna, direction)), 0.0, 0.0, 0.0);
  ray.position = antenna.position;
  ray.direction = direction;
  ray.basis = across(antenna.zAxis, direction);
  ray.field = select(horizontal.zwxy, horizontal, antenna.polarization == POLARIZATION_H);
  ray.second = select(vec4f(0.0), horizontal, antenna.polarization == POLARIZATION_BOTH);
  ray.travelled = 0.0;
  ray.order = 0u;
  ray.hashes = vec3u(0u);
  ray.slot = 0u;
}

fn amplify(factor: f32) {
  ray.field *= factor;
  ray.second *= factor;
}

fn launch(antenna: Antenna, key: u32, index: u32, count: u32) {
  ray.random = combine(key, index);
  let even = 1.0 - 2.0 * (f32(index) + draw()) / f32(count);
  let bend = job.levelling * even * even;
  aim(antenna, onSphere(even * (1.0 - job.levelling + bend), toUniform(key + index * GOLDEN)));
  amplify(sqrt(1.0 - job.levelling + 3.0 * bend));
}

fn look() -> bool {
  ray.slot = closestHit(ray.position, ray.direction, 1e30, select(0.0, scene.skin / 2.0, ray.slot == 0u));
  ray.span = hitDistance;
  return ray.slot != 0u;
}

fn meet() {
  let unturned = normalOf(ray.slot);
  let slope = dot(unturned, ray.direction);
  ray.normal = select(unturned, -unturned, slope > 0.0);
  ray.cosine = abs(slope);
  let basis = across(ray.normal, ray.direction);
  ray.field = rebase(ray.field, ray.basis, ray.direction, basis);
  ray.second = rebase(ray.second, ray.basis, ray.direction, basis);
  ray.basis = basis;
  ray.coefficients = slab(sheets[materialOf(ray.slot)], max(ray.cosine, 1e-4));
  let squares = ray.field * ray.field + ray.second * ray.second;
  let powers = squares + squares.yxwz;
  ray.reflected = dot(powers, ray.coefficients.reflection * ray.coefficients.reflection);
  ray.passed = dot(powers, ray.coefficients.transmission * ray.coefficients.transmission);
}

fn arrive() -> bool {
  let wasInReach = ray.travelled <= job.reach;
  ray.position += ray.direction * ray.span;
  ray.travelled += ray.span;
  if (wasInReach && ray.travelled > job.reach) {
    if (draw() > OVERRUN) { return false; }
    amplify(1.0 / sqrt(OVERRUN));
  }
  meet();
  return true;
}

fn applyCoefficients(coefficients: vec4f) {
  ray.field = times(ray.field, coefficients);
  ray.second = times(ray.second, coefficients);
}

fn mirror(amplitude: f32) {
  applyCoefficients(amplitude * ray.coefficients.reflection);
  ray.direction += 2.0 * ray.cosine * ray.normal;
  ray.hashes = extendHashes(ray.hashes, axesOf(ray.normal), planeOf(ray.slot));
  ray.order++;
}

fn passThrough(amplitude: f32) {
  applyCoefficients(amplitude * ray.coefficients.transmission);
  ray.position -= 2.0 * scene.skin * ray.normal;
}

fn coherencyAbout(axis: vec3f) -> vec4f {
  let basis = across(axis, ray.direction);
  let field = rebase(ray.field, ray.basis, ray.direction, basis);
  return coherency(field) + coherency(rebase(ray.second, ray.basis, ray.direction, basis));
}

fn uprightCoherency() -> vec4f {
  return coherencyAbout(UP);
}

fn diffusedCoherency(sheet: Sheet) -> vec4f {
  let state = uprightCoherency();
  return depolarize(state * (sheet.scattered * ray.reflected / max(state.x + state.y, 1e-30)), sheet.depolarization);
}

fn diffuse(power: f32, depolarization: f32) {
  let upright = rebase(ray.field, ray.basis, ray.direction, across(UP, ray.direction));
  let kept = upright * sqrt(power / dot(ray.field, ray.field));
  let sine = sqrt(depolarization) * sign(draw() - 0.5);
  ray.field = turn(kept, sqrt(1.0 - depolarization), sine);
  let z = 2.0 * draw() - 1.0;
  ray.direction = normalize(1.0001 * ray.normal + onSphere(z, draw()));
  ray.basis = across(UP, ray.direction);
  ray.order++;
}

const ENDED = 0;
const MIRRORED = 1;
const PASSED = 2;
const DIFFUSED = 3;

fn scatter(mirrorShare: f32, diffuseShare: f32, depolarization: f32) -> i32 {
  let odds = sqrt(vec4f(ray.reflected * mirrorShare, ray.passed, ray.reflected * diffuseShare, job.faint));
  let total = max(odds.x + odds.y + odds.z, odds.w);
  let choice = draw() * total;
  if (choice < odds.x) {
    mirror(sqrt(mirrorShare * total / odds.x));
    return MIRRORED;
  }
  if (choice < odds.x + odds.y) {
    passThrough(sqrt(total / odds.y));
    return PASSED;
  }
  if (choice >= odds.x + odds.y + odds.z) { return ENDED; }
  diffuse(odds.z * total, depolarization);
  return DIFFUSED;
}
