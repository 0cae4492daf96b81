// A ray's field, and what a surface does to it. A field is two complex numbers: its parts along a unit basis across
// the ray, and along basis × direction.

struct Wave {
  direction: vec3f,
  basis: vec3f,
  field: vec4f,
  // The field of a `both` receiver's second port; else zero.
  second: vec4f,
  // At a surface: the normal on the wave's side, and R and T.
  normal: vec3f,
  reflection: vec4f,
  transmission: vec4f,
  // The powers that the surface would reflect and pass.
  reflected: f32,
  passed: f32,
  cosine: f32,
  table: u32,
}

var<private> source: u32;

fn turned(field: vec4f, cosine: f32, sine: f32) -> vec4f {
  return field * cosine + field.zwxy * vec4f(1.0, 1.0, -1.0, -1.0) * sine;
}

// Each part times its own complex coefficient.
fn times(field: vec4f, by: vec4f) -> vec4f {
  return field * by.xxzz - field.yxwz * by.yyww * vec4f(1.0, -1.0, 1.0, -1.0);
}

// The powers of the two parts a and b, then the real and imaginary parts of a·conj(b). Unlike fields, these add.
fn coherency(field: vec4f) -> vec4f {
  return field.xzxy * field.xzzz + field.ywyx * field.ywww * vec4f(1.0, 1.0, 1.0, -1.0);
}

// The mean coherency after turning a field either way by asin(√share).
fn depolarized(state: vec4f, share: f32) -> vec4f {
  return state * (1.0 - share) + state.yxzw * vec4f(1.0, 1.0, -1.0, 1.0) * share;
}

// Turns the coherency of a ray that the receiver sent out into weights: dotted with the coherency of a wave that
// comes back along it, they give the power received. Both are in H and V, and H changes sign with the direction.
fn sensitivity(state: vec4f) -> vec4f {
  return state * vec4f(1.0, 1.0, -2.0, 2.0);
}

// Starts a wave from an antenna, with the field that it sends that way.
fn aim(wave: ptr<private, Wave>, antenna: Antenna, direction: vec3f) {
  let amplitude = sqrt(gain(antenna, direction));
  let horizontal = vec4f(amplitude, 0.0, 0.0, 0.0);
  (*wave).direction = direction;
  (*wave).basis = across(antenna.zAxis, direction);
  (*wave).field = select(vec4f(0.0, 0.0, amplitude, 0.0), horizontal, antenna.polarization == POLARIZATION_H);
  (*wave).second = select(vec4f(0.0), horizontal, antenna.polarization == POLARIZATION_BOTH);
}

fn rebase(wave: ptr<private, Wave>, axis: vec3f) {
  let basis = across(axis, (*wave).direction);
  let cosine = dot((*wave).basis, basis);
  let sine = dot(cross((*wave).basis, (*wave).direction), basis);
  (*wave).basis = basis;
  (*wave).field = turned((*wave).field, cosine, sine);
  (*wave).second = turned((*wave).second, cosine, sine);
}

fn powerOf(wave: ptr<private, Wave>) -> f32 {
  return sumOf((*wave).field * (*wave).field + (*wave).second * (*wave).second);
}

fn apply(wave: ptr<private, Wave>, by: vec4f) {
  (*wave).field = times((*wave).field, by);
  (*wave).second = times((*wave).second, by);
}

fn amplify(wave: ptr<private, Wave>, factor: f32) {
  (*wave).field *= factor;
  (*wave).second *= factor;
}

fn angleRow(table: u32, cosine: f32) -> u32 {
  return table + 2u * min(u32(cosine * f32(ANGLES)), ANGLES - 1u);
}

// Takes the field into a surface's TE and TM parts, and finds what the surface would do to them.
fn meet(wave: ptr<private, Wave>, slot: u32, outward: vec3f) {
  let slope = dot(outward, (*wave).direction);
  rebase(wave, outward);
  let table = tableStart(sources[source].table, wallOf(slot), slope > 0.0 && walls[wallOf(slot)].layerCount > 1u);
  let row = angleRow(table, abs(slope));
  let r = tables[row];
  let t = tables[row + 1u];
  let squares = (*wave).field * (*wave).field + (*wave).second * (*wave).second;
  let powers = squares + squares.yxwz;
  (*wave).normal = select(outward, -outward, slope > 0.0);
  (*wave).reflection = r;
  (*wave).transmission = t;
  (*wave).reflected = dot(powers, r * r);
  (*wave).passed = dot(powers, t * t);
  (*wave).cosine = abs(slope);
  (*wave).table = table;
}

// The coherency of both ports' fields, in H and V about an axis.
fn coherencyAbout(wave: ptr<private, Wave>, axis: vec3f) -> vec4f {
  let basis = across(axis, (*wave).direction);
  let cosine = dot((*wave).basis, basis);
  let sine = dot(cross((*wave).basis, (*wave).direction), basis);
  return coherency(turned((*wave).field, cosine, sine)) + coherency(turned((*wave).second, cosine, sine));
}

fn upright(wave: ptr<private, Wave>) -> vec4f {
  return coherencyAbout(wave, vec3f(0.0, 0.0, 1.0));
}

// The share of a surface's reflected power that is not mirrored. A small one mirrors as it would at 3 m from both ends.
fn roughnessOf(slot: u32) -> f32 {
  let scattered = walls[wallOf(slot)].scattered;
  let mirror = planes[planeOf(slot)];
  if (!isSmall(mirror)) { return scattered; }
  let zones = mirror.area / (1.5 * job.wavelength);
  return 1.0 - (1.0 - scattered) * min(1.0, zones * zones);
}

// The share of the power that goes out diffusely, given the shares that are reflected and passed.
fn albedoOf(slot: u32, roughness: f32, reflected: f32, passed: f32) -> f32 {
  return roughness * reflected + walls[wallOf(slot)].backscatter * max(0.0, 1.0 - reflected - passed);
}

// The same for an unpolarized wave at an angle.
fn albedoAt(slot: u32, roughness: f32, table: u32, cosine: f32) -> f32 {
  let r = tables[angleRow(table, cosine)];
  let t = tables[angleRow(table, cosine) + 1u];
  return albedoOf(slot, roughness, 0.5 * dot(r, r), 0.5 * dot(t, t));
}

// The power that the surface in hand sends out diffusely (eq. 5).
fn diffusedPower(wave: ptr<private, Wave>, slot: u32, roughness: f32) -> f32 {
  let power = max(powerOf(wave), 1e-30);
  if (job.hasWaves != 0u) { return power * albedoAt(slot, roughness, (*wave).table, (*wave).cosine); }
  return power * albedoOf(slot, roughness, (*wave).reflected / power, (*wave).passed / power);
}

fn diffusedCoherency(wave: ptr<private, Wave>, slot: u32, power: f32) -> vec4f {
  let state = upright(wave);
  return depolarized(state * (power / max(state.x + state.y, 1e-30)), walls[wallOf(slot)].depolarization);
}

// What goes out at an angle, over Lambert's law. The same function of both angles makes the law reciprocal.
fn lobe(slot: u32, roughness: f32, table: u32, cosine: f32) -> f32 {
  if (job.hasWaves == 0u) { return 1.0; }
  let means = tables[table + 2u * ANGLES];
  let mean = albedoOf(slot, roughness, means.x, means.y);
  return select(albedoAt(slot, roughness, table, cosine) / max(mean, 1e-20), 1.0, mean < 1e-20);
}

// Up to what distances along a ray a solid's faces are part of the wall that it has paid for: going in, and out.
struct Paid {
  entering: f32,
  leaving: f32,
}

fn isFree(paid: Paid, isLeaving: bool, travelled: f32) -> bool {
  return travelled < select(paid.entering, paid.leaving, isLeaving);
}

fn paidAfter(slot: u32, cosine: f32, isLeaving: bool, travelled: f32) -> Paid {
  let joint = travelled + jointReach(walls[wallOf(slot)], cosine);
  return Paid(select(joint, 0.0, isLeaving), select(FAR, joint, isLeaving));
}
