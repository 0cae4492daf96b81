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
  wall: u32,
  // On a solid: ENTER or LEAVE. On a sheet: PASS.
  crossing: u32,
}

// The source that the ray in hand is from.
var<private> own: Source;

fn takeSource(index: u32) -> bool {
  own = sources[min(index, job.sourceCount - 1u)];
  return index < job.sourceCount;
}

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
fn meet(wave: ptr<private, Wave>, slot: u32) {
  let outward = outwardOf(slot);
  let wall = wallOf(slot);
  let slope = dot(outward, (*wave).direction);
  rebase(wave, outward);
  let table = tableStart(own.table, wall, slope > 0.0 && walls[wall].layerCount > 1u);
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
  (*wave).wall = wall;
  (*wave).crossing = select(PASS, select(ENTER, LEAVE, slope > 0.0), isSolid(slot));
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
fn roughnessOf(wall: u32, plane: u32) -> f32 {
  let scattered = walls[wall].scattered;
  if (!isSmall(plane)) { return scattered; }
  let zones = planes[plane].area / (1.5 * job.wavelength);
  return 1.0 - (1.0 - scattered) * min(1.0, zones * zones);
}

// The share of the power that goes out diffusely, given the shares that are reflected and passed.
fn albedoOf(wall: u32, roughness: f32, reflected: f32, passed: f32) -> f32 {
  return roughness * reflected + walls[wall].backscatter * max(0.0, 1.0 - reflected - passed);
}

// The same for an unpolarized wave, from a wall's R and T.
fn evenAlbedo(wall: u32, roughness: f32, r: vec4f, t: vec4f) -> f32 {
  return albedoOf(wall, roughness, 0.5 * dot(r, r), 0.5 * dot(t, t));
}

// The power that the surface in hand sends out diffusely (eq. 5).
fn diffusedPower(wave: ptr<private, Wave>, roughness: f32) -> f32 {
  let power = max(powerOf(wave), 1e-30);
  if (job.hasWaves != 0u) { return power * evenAlbedo((*wave).wall, roughness, (*wave).reflection, (*wave).transmission); }
  return power * albedoOf((*wave).wall, roughness, (*wave).reflected / power, (*wave).passed / power);
}

fn diffusedCoherency(wave: ptr<private, Wave>, power: f32) -> vec4f {
  let state = upright(wave);
  return depolarized(state * (power / max(state.x + state.y, 1e-30)), walls[(*wave).wall].depolarization);
}

// What the surface in hand sends out at an angle, over Lambert's law. The same function of both angles makes the law
// reciprocal.
fn lobe(wave: ptr<private, Wave>, roughness: f32, cosine: f32) -> f32 {
  if (job.hasWaves == 0u) { return 1.0; }
  let means = (*wave).table + 2u * ANGLES;
  let mean = albedoOf((*wave).wall, roughness, tables[means].x, tables[means].y);
  let row = angleRow((*wave).table, cosine);
  return select(evenAlbedo((*wave).wall, roughness, tables[row], tables[row + 1u]) / max(mean, 1e-20), 1.0, mean < 1e-20);
}

// Up to what distances along a ray a solid's faces are part of the wall that it has paid for: going in, and out.
struct Paid {
  entering: f32,
  leaving: f32,
}

fn isFree(wave: ptr<private, Wave>, paid: Paid, travelled: f32) -> bool {
  return (*wave).crossing != PASS && travelled < select(paid.entering, paid.leaving, (*wave).crossing == LEAVE);
}

// What is paid for once the wave is through the surface in hand.
fn paidAfter(wave: ptr<private, Wave>, paid: Paid, travelled: f32) -> Paid {
  let isLeaving = (*wave).crossing == LEAVE;
  if ((*wave).crossing == PASS || (!isLeaving && travelled < paid.entering)) { return paid; }
  let joint = travelled + jointReach((*wave).wall, (*wave).cosine);
  return Paid(select(joint, 0.0, isLeaving), select(FAR, joint, isLeaving));
}
